package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.http.Body;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.Sha256;
import dev.tailbound.platform.text.UserText;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.http.MediaType;

/** A request's body in a temporary file, which a reader can go through more than once. */
public final class Upload implements Closeable {
    static final String PREFIX = "tailbound-upload-";

    public static final int MAX_FILE_MEGABYTES = 200;

    /** These types only keep out bodies that are not files. Browsers on Windows send CSV with Excel's type. */
    private static final Pattern FILE_TYPES = Pattern.compile(
            "text/(csv|plain|tab-separated-values|markdown)|application/((x-)?(csv|json|ndjson|jsonl|jsonlines|json-lines|gzip)|vnd\\.apache\\.parquet|octet-stream|vnd\\.ms-excel|vnd\\.openxmlformats-officedocument\\.spreadsheetml\\.sheet)");

    private final Path file;
    private final HttpServletRequest request;
    private final MessageDigest fingerprint;
    private final MessageDigest content = Sha256.start();

    /** The fingerprint is updated with every byte that arrives. */
    Upload(HttpServletRequest request, MessageDigest fingerprint) throws IOException {
        this.file = Files.createTempFile(PREFIX + ProcessHandle.current().pid() + "-", null);
        this.request = request;
        this.fingerprint = fingerprint;
    }

    public static void requireFileType(HttpServletRequest request) {
        MediaType type = Body.typeOf(request);
        if (request.getContentType() == null
                || !FILE_TYPES.matcher(type.getType() + "/" + type.getSubtype()).matches()
                || (type.equals(MediaType.APPLICATION_OCTET_STREAM)
                        && !request.getContentType().startsWith(type.toString()))) {
            throw ProblemType.UNSUPPORTED_MEDIA_TYPE.because(
                    "Send a file with Content-Type: text/csv, application/json, application/x-ndjson or application/octet-stream, and a charset only if it is a known one.");
        }
    }

    /** Takes the options from the query. The charset may also come from the content type. */
    public Options options() {
        Charset declared = Body.typeOf(request).getCharset();
        return Options.ofQuery(option -> List.of(requireNonNullElse(
                request.getParameterValues(option.parameter()),
                new String[] {option == Option.CHARSET && declared != null ? declared.name() : ""})));
    }

    public void warnOfOtherParameters(Collection<String> known, Warnings warnings) {
        request.getParameterMap().keySet().stream()
                .filter(name -> !known.contains(name))
                .forEach(name -> warnings.add("The parameter " + UserText.quoted(name)
                        + " is not known here, and was ignored. Known are " + String.join(", ", known) + "."));
    }

    public Source receive(int megabytes) throws IOException {
        try (OutputStream out =
                new DigestOutputStream(new DigestOutputStream(Files.newOutputStream(file), fingerprint), content)) {
            Body.copy(request, megabytes, out::write);
        }
        return new Source(file, (long) megabytes * Body.MEGABYTE);
    }

    /** Returns the SHA-256 of the received bytes. Call this only once, because it resets the digest. */
    public String digest() {
        return HexFormat.of().formatHex(content.digest());
    }

    @Override
    public void close() throws IOException {
        Files.delete(file);
    }
}
