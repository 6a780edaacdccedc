package dev.tailbound.clients;

class JavaLibraryTest extends LibraryChecks {
    JavaLibraryTest() {
        super(Library.JAVA, "java");
    }
}
