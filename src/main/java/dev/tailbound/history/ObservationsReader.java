package dev.tailbound.history;

import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.JsonParsing;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.io.InputStream;
import java.util.function.Consumer;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads {@code {"observations": […]}} one observation at a time, since the whole would not fit in memory as a tree. */
final class ObservationsReader {
    private ObservationsReader() {}

    static void read(InputStream json, Consumer<Field> into) {
        JsonParsing.parse(json, parser -> {
            if (parser.currentToken() != JsonToken.START_OBJECT || parser.nextName() == null) {
                throw Problem.at("/observations", "The body must be an object with the array observations.");
            }
            refuseUnknown(parser);
            if (parser.nextToken() != JsonToken.START_ARRAY) {
                throw Problem.at("/observations", "\"observations\" must be an array.");
            }
            for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
                into.accept(JsonParsing.field(parser, "/observations/" + index));
            }
            if (parser.nextName() != null) {
                refuseUnknown(parser);
            }
            return into;
        });
    }

    private static void refuseUnknown(JsonParser parser) {
        if (!parser.currentName().equals("observations")) {
            throw Problem.at(
                    parser.streamReadContext().pathAsPointer().toString(),
                    UserText.quoted(parser.currentName()) + " is not a known field. Use observations.");
        }
    }
}
