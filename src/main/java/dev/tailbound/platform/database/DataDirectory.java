package dev.tailbound.platform.database;

import dev.tailbound.platform.startup.StartupRefusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The embedded database's folder, held by one process at a time. The system frees the lock if that process dies. */
final class DataDirectory implements AutoCloseable {
    private final Path root;
    private final FileChannel lock;

    private DataDirectory(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    static DataDirectory claim(Path folder) {
        try {
            Path root = Files.createDirectories(folder.toAbsolutePath(), ownerOnly("rwx------"))
                    .toRealPath();
            FileChannel lock = FileChannel.open(
                    root.resolve("tailbound.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new StartupRefusal(
                        "Another Tailbound is already using the data directory " + root + ".",
                        "Stop it, or set TAILBOUND_DATA_DIR to another folder. Replicas share an external PostgreSQL, through SPRING_DATASOURCE_URL.");
            }
            return new DataDirectory(root, lock);
        } catch (IOException e) {
            throw new StartupRefusal(
                    "The data directory " + folder.toAbsolutePath() + " cannot be used: " + e,
                    "Set TAILBOUND_DATA_DIR to a folder that this user can write to.");
        }
    }

    Path root() {
        return root;
    }

    Path cluster() {
        return root.resolve("postgres");
    }

    Path log() {
        return root.resolve("postgres.log");
    }

    Path passwordFile() {
        return root.resolve("password");
    }

    /** The superuser's password, generated along with the cluster. */
    String password() throws IOException {
        if (!Files.exists(cluster().resolve("PG_VERSION"))) {
            byte[] secret = new byte[24];
            new SecureRandom().nextBytes(secret);
            Files.deleteIfExists(passwordFile());
            Files.createFile(passwordFile(), ownerOnly("rw-------"));
            Files.writeString(passwordFile(), HexFormat.of().formatHex(secret), StandardOpenOption.SYNC);
        } else if (!Files.exists(passwordFile())) {
            throw new IOException("the file " + passwordFile() + " is missing; restore it from a backup");
        }
        return Files.readString(passwordFile()).strip();
    }

    private static FileAttribute<?>[] ownerOnly(String permissions) {
        return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
