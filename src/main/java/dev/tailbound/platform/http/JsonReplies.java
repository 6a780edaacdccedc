package dev.tailbound.platform.http;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;

/** Sends a reply with its length. A chunked one takes a second write, which is a tenth of a decision's cost. */
class JsonReplies extends JacksonJsonHttpMessageConverter {
    JsonReplies() {
        super(Json.MAPPER);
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
