package dev.tailbound.platform.http;

import dev.tailbound.platform.text.UserText;
import java.io.InputStream;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.util.JsonParserDelegate;

/** Turns JSON into {@link Field}s, and its faults into problems. */
public final class JsonParsing {
    /** A tree takes up to 30 times the memory of its text, so its size has a limit of its own. */
    private static final int MAX_TOKENS = 250_000;

    private JsonParsing() {}

    /** Hands the reader a parser at the first token, and refuses anything that follows the value it read. */
    public static <T> T parse(InputStream json, Function<JsonParser, T> reader) {
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            parser.nextToken();
            T value = reader.apply(parser);
            if (parser.nextToken() != null) {
                throw ProblemType.INVALID_REQUEST.because("The body must hold one JSON value, but more follows it.");
            }
            return value;
        } catch (StreamConstraintsException e) {
            throw ProblemType.INVALID_REQUEST.because(
                    "The JSON is nested over " + Json.MAX_DEPTH + " deep, or has an overlong name or number.");
        } catch (JacksonException e) {
            throw malformed(e);
        }
    }

    /** Reads the value at the parser's current token. */
    public static Field field(JsonParser parser, String pointer) {
        if (parser.currentToken() == null) {
            return Field.emptyBody();
        }
        return new Field(Json.MAPPER.readTree(new Counting(parser)), pointer);
    }

    private static Problem malformed(JacksonException failure) {
        String message = String.valueOf(failure.getOriginalMessage());
        if (message.startsWith("Duplicate") && failure.processor() instanceof JsonParser parser) {
            String pointer = parser.streamReadContext().pathAsPointer().toString();
            return Problem.at(pointer, "The field " + UserText.quoted(pointer) + " appears twice; send it once.");
        }
        TokenStreamLocation at = failure.getLocation();
        String place =
                at == null || at.getLineNr() < 1 ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        // What Jackson adds after the cause is about its own settings.
        String cause = message.split(
                        ": enable `| \\(start marker| \\(for |: was expecting|: expected| \\(not recognized", 2)[0];
        return ProblemType.INVALID_REQUEST.because("The body is not valid JSON" + place + ": " + cause + ".");
    }

    private static final class Counting extends JsonParserDelegate {
        private int tokens;

        Counting(JsonParser parser) {
            super(parser);
        }

        @Override
        public JsonToken nextToken() {
            if (++tokens > MAX_TOKENS) {
                throw ProblemType.INVALID_REQUEST.because(
                        "The JSON has over " + MAX_TOKENS + " elements; send less at a time.");
            }
            return super.nextToken();
        }
    }
}
