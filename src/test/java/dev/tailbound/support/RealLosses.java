package dev.tailbound.support;

import java.nio.file.Files;
import java.nio.file.Path;

/** Public data sets that are not part of the project. {@code -Dtest.data=FOLDER} says where they are. */
public final class RealLosses {
    private RealLosses() {}

    public static Path file(String name) {
        Path file = Path.of(System.getProperty("test.data", "data"), name).toAbsolutePath();
        if (!Files.exists(file)) {
            Shell.skip("the real losses in " + name + " are not here; set -Dtest.data to their folder");
        }
        return file;
    }
}
