package dev.tailbound.history;

import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.JsonParsing;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.io.InputStream;
import java.util.function.Consumer;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads an object with one array, an item at a time, since the whole would not fit in memory as a tree. */
final class JsonItems {
    private JsonItems() {}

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
