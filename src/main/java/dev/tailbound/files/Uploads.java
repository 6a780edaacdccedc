package dev.tailbound.files;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.http.ProblemType;
import jakarta.servlet.http.HttpServletRequest;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;

/** Takes a few uploads at a time, which bounds the disk that they fill. */
@Component
public class Uploads {
    private final Gate gate = new Gate(3, "uploads");

    public interface Reader<T> {
        T read(Upload upload) throws IOException;
    }

    /** Removes the files that a killed process left behind, because they count against a pod's disk limit. */
    Uploads() throws IOException {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(Path.of(System.getProperty("java.io.tmpdir")), Upload.PREFIX + "*")) {
            for (Path file : files) {
                if (isAbandoned(file.toFile())) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    private static boolean isAbandoned(File file) {
        Matcher owner = Pattern.compile(Upload.PREFIX + "(\\d{1,18})-").matcher(file.getName());
        return owner.lookingAt()
                && file.canWrite()
                && ProcessHandle.of(Long.parseLong(owner.group(1)))
                        .flatMap(process -> process.info().startInstant())
                        .filter(start -> start.toEpochMilli() <= file.lastModified())
                        .isEmpty();
    }

    public <T> T read(HttpServletRequest request, MessageDigest fingerprint, Reader<T> reader) {
        return gate.pass(() -> {
            try (Upload upload = new Upload(request, fingerprint)) {
                return reader.read(upload);
            } catch (FileFault fault) {
                throw (fault.isTooLarge() ? ProblemType.BODY_TOO_LARGE : ProblemType.INVALID_REQUEST)
                        .because(fault.getMessage() + " Nothing was imported.")
                        .aboutFile(fault.columns(), fault.suggestions());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
