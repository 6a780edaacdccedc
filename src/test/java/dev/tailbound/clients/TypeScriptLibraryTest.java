package dev.tailbound.clients;

import dev.tailbound.support.Needs;
import dev.tailbound.support.Tool;

@Needs({Tool.NODE, Tool.NPM})
class TypeScriptLibraryTest extends LibraryChecks {
    TypeScriptLibraryTest() {
        super(Library.TYPESCRIPT, "ts");
    }
}
