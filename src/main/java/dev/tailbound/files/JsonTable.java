package dev.tailbound.files;

import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** One JSON object on each line. Its columns are the keys of all of them, and nested keys are joined by dots. */
final class JsonLinesTable implements Table {
    private static final int MOST_COLUMNS = 2000;
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxNameLength(1024)
                    .build())
            .build();

    private final TextFile file;
    private final Map<String, Integer> columns = new LinkedHashMap<>();

    JsonLinesTable(TextFile file) throws IOException {
        this.file = file;
        scan(row -> true);
    }

    static boolean startsLikeIt(List<String> firstLines) {
        return firstLines.stream()
                .filter(text -> !text.isBlank())
                .findFirst()
                .filter(text -> text.strip().matches("\\{\\s*\"[^\"]*\"\\s*:.*"))
                .isPresent();
    }

    @Override
    public Row header() {
        return new Row(1, columns.keySet().toArray(String[]::new));
    }

    @Override
    public void scan(Predicate<Row> sink) throws IOException {
        file.lines((line, text) -> Cells.trimmed(text).isEmpty() || sink.test(row(line, Cells.trimmed(text))));
    }

    private Row row(long line, String text) {
        List<String> cells = new ArrayList<>();
        BitSet numbers = new BitSet();
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                readObject(parser, "", line, cells, numbers);
                if (parser.nextToken() == null) {
                    return new Row(line, cells.toArray(String[]::new), numbers);
                }
            }
        } catch (JacksonException e) {
            // Reported below, like any other line that is not one object.
        }
        throw FileFault.atLine(line, UserText.quoted(text) + " is not one whole JSON object. Mend or remove the line");
    }

    private void readObject(JsonParser parser, String prefix, long line, List<String> cells, BitSet numbers) {
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            String name = prefix.isEmpty() ? key : prefix + key;
            JsonToken value = parser.nextToken();
            if (value == JsonToken.START_OBJECT) {
                readObject(parser, name + ".", line, cells, numbers);
                continue;
            }
            int column = columns.computeIfAbsent(name, absent -> columns.size());
            if (columns.size() > MOST_COLUMNS) {
                throw FileFault.atLine(
                        line,
                        "the lines have more than " + MOST_COLUMNS
                                + " different keys. Keep only those that are needed");
            }
            while (cells.size() <= column) {
                cells.add("");
            }
            if (!cells.get(column).isEmpty()) {
                throw FileFault.atLine(line, "the key " + UserText.quoted(name) + " appears twice. Remove one");
            }
            cells.set(
                    column,
                    value == JsonToken.VALUE_NULL ? "" : value == JsonToken.START_ARRAY ? "[…]" : parser.getString());
            numbers.set(column, value.isNumeric());
            parser.skipChildren();
        }
    }
}
