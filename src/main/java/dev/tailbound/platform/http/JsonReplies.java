package dev.tailbound.platform.http;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;

/** Sends a reply with its length. A chunked one takes a second write, which is a tenth of a decision's cost. */
public class JsonReplies extends JacksonJsonHttpMessageConverter {
    JsonReplies() {
        super(Json.MAPPER);
    }

    /** The same, for code that answers without a controller's help. */
    public static void send(int status, String contentType, Object reply, HttpServletResponse response)
            throws IOException {
        byte[] bytes = Json.MAPPER.writeValueAsBytes(reply);
        response.setStatus(status);
        response.setContentType(contentType);
        response.setContentLength(bytes.length);
        response.getOutputStream().write(bytes);
    }

    @Override
    protected void writeInternal(
            Object reply, ResolvableType type, HttpOutputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        byte[] bytes = Json.MAPPER.writeValueAsBytes(reply);
        message.getHeaders().setContentLength(bytes.length);
        message.getBody().write(bytes);
    }
}
