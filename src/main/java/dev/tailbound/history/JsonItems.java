package dev.tailbound.history;

import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.http.JsonParsing;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads an object with one array, an item at a time, since the whole would not fit in memory as a tree. */
final class JsonItems {
    private JsonItems() {}

    /** Whether the body is a file of rows, in an array or one after another, and not an object with that array. */
    static boolean holdsRows(Source body, String array) throws IOException {
        try (InputStream in = body.open();
                JsonParser parser = Json.MAPPER.createParser(in)) {
            JsonToken first = parser.nextToken();
            if (first != JsonToken.START_OBJECT) {
                return first == JsonToken.START_ARRAY && parser.nextToken() == JsonToken.START_OBJECT;
            }
            for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                if (name.equals(array)) {
                    return false;
                }
                if (name.equals("resourceSpans")) {
                    return true;
                }
                parser.nextToken();
                parser.skipChildren();
            }
            return parser.nextToken() == JsonToken.START_OBJECT;
        } catch (tools.jackson.core.JacksonException notJson) {
            return false;
        }
    }

    static void read(InputStream json, String array, Consumer<Field> into) {
        JsonParsing.parse(json, parser -> {
            if (parser.currentToken() != JsonToken.START_OBJECT || parser.nextName() == null) {
                throw Problem.at("/" + array, "The body must be an object with the array " + array + ".");
            }
            refuseUnknown(parser, array);
            if (parser.nextToken() != JsonToken.START_ARRAY) {
                throw Problem.invalidField("/" + array, "must be an array");
            }
            for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
                into.accept(JsonParsing.field(parser, "/" + array + "/" + index));
            }
            if (parser.nextName() != null) {
                refuseUnknown(parser, array);
            }
            return into;
        });
    }

    private static void refuseUnknown(JsonParser parser, String array) {
        if (!parser.currentName().equals(array)) {
            throw Problem.at(
                    parser.streamReadContext().pathAsPointer().toString(),
                    UserText.quoted(parser.currentName()) + " is not a known field. Use " + array + ".");
        }
    }
}
