package dev.tailbound.deployment;

import dev.tailbound.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Release 0.2.0, from the project's history. */
public final class EarlierRelease {
    private static final String COMMIT = "d7fb585e1f39cdef4eeb2700518b4ef749bc2bd1";

    private EarlierRelease() {}

    /** Puts that part of its tree into the folder. It skips the test in a checkout that has no such history. */
    public static Path extract(String part, Path folder) throws IOException {
        String git = Shell.require("git").toString();
        try {
            Shell.run(git, "cat-file", "-e", COMMIT);
        } catch (AssertionError unknown) {
            Shell.skip("the checkout lacks the history of release 0.2.0");
        }
        String archive = Files.createDirectories(folder).resolve("tree.tar").toString();
        Shell.run(git, "archive", "-o", archive, COMMIT, part);
        Shell.run("tar", "-xf", archive, "-C", folder.toString());
        return folder;
    }
}
