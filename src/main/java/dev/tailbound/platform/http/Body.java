package dev.tailbound.platform.http;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/** A request's body, refused as soon as it is known to be of the wrong type or too large. */
public final class Body {
    public static final int MEGABYTE = 1 << 20;
    private static final int CHUNK_BYTES = 8192;

    private Body() {}

    /** Takes the bytes as they arrive. */
    public interface Sink<E extends Exception> {
        void accept(byte[] chunk) throws E;
    }

    /** The declared type; anything missing or unreadable is {@code application/octet-stream}. */
    public static MediaType typeOf(HttpServletRequest request) {
        String declared = request.getContentType();
        try {
            return declared == null ? MediaType.APPLICATION_OCTET_STREAM : MediaType.parseMediaType(declared);
        } catch (InvalidMediaTypeException e) {
            return MediaType.APPLICATION_OCTET_STREAM;
        }
    }

    /** The limit also holds for a chunked body, which declares no length. */
    public static <E extends Exception> void copy(HttpServletRequest request, int megabytes, Sink<E> sink) throws E {
        long limit = (long) megabytes * MEGABYTE;
        long declared = request.getContentLengthLong();
        long received = 0;
        while (declared <= limit && received <= limit) {
            byte[] chunk = next(request, declared < 0 ? CHUNK_BYTES : (int) Math.min(CHUNK_BYTES, declared - received));
            if (chunk.length == 0) {
                return;
            }
            received += chunk.length;
            sink.accept(chunk);
        }
        throw tooLarge(megabytes);
    }

    public static Problem tooLarge(int megabytes) {
        return ProblemType.BODY_TOO_LARGE.because(
                "The body is over the limit of " + megabytes + " MB; send less at a time.");
    }

    private static byte[] next(HttpServletRequest request, int most) {
        try {
            return request.getInputStream().readNBytes(most);
        } catch (IOException e) {
            throw ProblemType.INVALID_REQUEST.because("The body did not arrive whole. Send the request again.");
        }
    }
}
