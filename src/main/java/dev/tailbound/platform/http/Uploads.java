package dev.tailbound.platform.http;

import dev.tailbound.platform.csv.CsvFault;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import org.springframework.stereotype.Component;

/** Takes a few uploads at a time, which bounds the disk that they fill. */
@Component
public class Uploads {
    private final Gate gate = new Gate(3, "uploads");

    public interface Reader<T> {
        T read(Upload upload) throws IOException;
    }

    public <T> T read(HttpServletRequest request, MessageDigest fingerprint, Reader<T> reader) {
        return gate.pass(() -> {
            try (Upload upload = new Upload(request, fingerprint)) {
                return reader.read(upload);
            } catch (CsvFault fault) {
                throw ProblemType.INVALID_REQUEST.because(fault.getMessage() + " Nothing was imported.");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
