package dev.tailbound.history;

import dev.tailbound.platform.http.Body;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;

/** A request's body in a temporary file, which the CSV reader can go through more than once. */
final class Upload implements Closeable {
    private final Path file = Files.createTempFile("tailbound-upload", null);

    Upload() throws IOException {}

    Path receive(HttpServletRequest request, int megabytes, MessageDigest fingerprint) throws IOException {
        try (OutputStream out = new DigestOutputStream(Files.newOutputStream(file), fingerprint)) {
            Body.copy(request, megabytes, out::write);
        }
        return file;
    }

    @Override
    public void close() throws IOException {
        Files.delete(file);
    }
}
