package dev.tailbound.platform.http;

import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Reads JSON bodies within a memory allowance that all requests share. */
@Component
public class JsonBodies {
    public static final int MAX_MEGABYTES = 10;

    private static final int FREE_BYTES = 8192;
    private static final Set<String> SUBTYPES = Set.of("json", "merge-patch+json");

    private final Semaphore bufferedBytes = new Semaphore(32 * Body.MEGABYTE);
    private final Gate largeTrees = new Gate(2, "large bodies");

    public static boolean isJson(MediaType type) {
        return type.getType().equals("application") && SUBTYPES.contains(type.getSubtype());
    }

    /** No body reads as an empty object. The reader should return something smaller than the tree that it is given. */
    public <T> T read(HttpServletRequest request, Function<Field, T> reader) {
        Buffer buffer = new Buffer(request);
        try {
            Body.copy(request, MAX_MEGABYTES, buffer);
            return buffer.size <= FREE_BYTES ? buffer.parse(reader) : largeTrees.pass(() -> buffer.parse(reader));
        } finally {
            bufferedBytes.release(buffer.charged);
        }
    }

    private final class Buffer implements Body.Sink<RuntimeException> {
        private final HttpServletRequest request;
        private final List<InputStream> chunks = new ArrayList<>();
        private int size;
        private int charged;

        Buffer(HttpServletRequest request) {
            this.request = request;
        }

        @Override
        public void accept(byte[] chunk) {
            if (size == 0 && !isJson(Body.typeOf(request))) {
                throw ProblemType.UNSUPPORTED_MEDIA_TYPE.because("Send the body with Content-Type: application/json.");
            }
            size += chunk.length;
            if (size > FREE_BYTES) {
                if (!bufferedBytes.tryAcquire(chunk.length)) {
                    throw ProblemType.OVERLOADED.because(
                            "Too many large bodies are arriving at once. Nothing changed; try again.");
                }
                charged += chunk.length;
            }
            chunks.add(new ByteArrayInputStream(chunk));
        }

        <T> T parse(Function<Field, T> reader) {
            if (size == 0) {
                return reader.apply(Field.emptyBody());
            }
            InputStream json = new SequenceInputStream(Collections.enumeration(chunks));
            return reader.apply(JsonParsing.parse(json, parser -> JsonParsing.field(parser, "")));
        }
    }
}
