package dev.tailbound.deployment;

import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A release from the project's history. A test that uses one needs Git, and is skipped in a checkout without that history. */
public enum EarlierRelease {
    V0_2_0("d7fb585e1f39cdef4eeb2700518b4ef749bc2bd1"),
    V0_3_0("6af1c47c2a5f857dd07d18422d09eab51ee4749e");

    private final String commit;

    EarlierRelease(String commit) {
        this.commit = commit;
    }

    /** It is built when it is first needed. */
    public Path jar() throws IOException {
        Path folder = Path.of("target/releases", name()).toAbsolutePath();
        Path jar = folder.resolve("tailbound.jar");
        if (!Files.exists(jar)) {
            FileSystemUtils.deleteRecursively(folder);
            extract(".", folder);
            Shell.run(
                    Shell.MAVEN,
                    "-q",
                    "-B",
                    "-f",
                    folder.toString(),
                    "package",
                    "-Dmaven.test.skip",
                    "-Derrorprone=-Xplugin:ErrorProne -XepDisableAllChecks");
            Files.move(folder.resolve("target/tailbound.jar"), jar);
        }
        return jar;
    }

    /** Puts that part of its tree into the folder. */
    public Path extract(String part, Path folder) throws IOException {
        String git = Tool.GIT.path();
        try {
            Shell.run(git, "cat-file", "-e", commit);
        } catch (AssertionError unknown) {
            Shell.skip("Fetch the project's whole history to test against release " + this + ".");
        }
        String archive = Files.createDirectories(folder).resolve("tree.zip").toString();
        Shell.run(git, "archive", "-o", archive, commit, part);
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
