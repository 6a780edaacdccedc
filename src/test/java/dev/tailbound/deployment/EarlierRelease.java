package dev.tailbound.deployment;

import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Release 0.2.0, from the project's history. */
public final class EarlierRelease {
    private static final String COMMIT = "d7fb585e1f39cdef4eeb2700518b4ef749bc2bd1";

    private EarlierRelease() {}

    /** Puts that part of its tree into the folder. It skips the test in a checkout that has no such history. */
    public static Path extract(String part, Path folder) throws IOException {
        String git = Tool.GIT.path();
        try {
            Shell.run(git, "cat-file", "-e", COMMIT);
        } catch (AssertionError unknown) {
            Shell.skip("the checkout lacks the history of release 0.2.0");
        }
        String archive = Files.createDirectories(folder).resolve("tree.zip").toString();
        Shell.run(git, "archive", "-o", archive, COMMIT, part);
        try (FileSystem zip = FileSystems.newFileSystem(Path.of(archive));
                Stream<Path> files = Files.walk(zip.getPath("/"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = folder.resolve(file.toString().substring(1));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
        return folder;
    }
}
