package dev.tailbound.platform.http;

import dev.tailbound.platform.files.DecimalMark;
import dev.tailbound.platform.files.LossFile;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** A request's body in a temporary file, which the CSV reader can go through more than once. */
public final class Upload implements Closeable {
    static final String PREFIX = "tailbound-upload-";

    private static final int MAX_CSV_MEGABYTES = 200;

    /** Browsers on Windows label a .csv file as Excel's. */
    private static final Set<String> CSV_TYPES =
            Set.of("text/csv", "text/tab-separated-values", "application/csv", "application/vnd.ms-excel");

    private final Path file;
    private final HttpServletRequest request;
    private final MessageDigest fingerprint;

    /** The fingerprint takes in every byte that arrives. */
    Upload(HttpServletRequest request, MessageDigest fingerprint) throws IOException {
        this.file = Files.createTempFile(PREFIX + ProcessHandle.current().pid() + "-", null);
        this.request = request;
        this.fingerprint = fingerprint;
    }

    public static boolean isCsv(MediaType type) {
        return CSV_TYPES.contains(type.getType() + "/" + type.getSubtype());
    }

    public LossFile receiveCsv(@Nullable DecimalMark mark) throws IOException {
        return new LossFile(receive(MAX_CSV_MEGABYTES), Body.typeOf(request).getCharset(), mark);
    }

    public Path receiveJson() throws IOException {
        return receive(JsonBodies.MAX_MEGABYTES);
    }

    private Path receive(int megabytes) throws IOException {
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
