package dev.tailbound.files.formats;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** JSON objects, one to a line or in an array. Every key is a column, and nested keys are joined by dots. */
final class JsonTable implements Table {
    private static final int MOST_COLUMNS = 2000;
    private static final String ARRAY = "[…]";
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxNameLength(1024)
                    .build())
            .build();

    private final TextFile file;
    private final boolean isByLine;
    private final Map<String, Integer> columns = new LinkedHashMap<>();

    private JsonTable(TextFile file, boolean isByLine) {
        this.file = file;
        this.isByLine = isByLine;
    }

    /** Scans the file to collect its keys. With one object to a line, other lines are skipped, as logs mix in text. */
    static JsonTable of(TextFile file, boolean isByLine, Warnings warnings) throws IOException {
        JsonTable table = new JsonTable(file, isByLine);
        List<Row> firstTwo = new ArrayList<>();
        table.scan(
                row -> firstTwo.size() == 2 || firstTwo.add(row),
                line -> warnings.addRow(line, "skipped for not being a JSON object."));
        if (firstTwo.isEmpty()) {
            throw new FileFault("The file has no JSON object, and so no row.");
        }
        if (firstTwo.size() == 1) {
            table.refuseIfWrapper(firstTwo.get(0));
        }
        return table;
    }

    static boolean isOneObject(String text) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
            return parser.nextToken() == JsonToken.START_OBJECT
                    && parser.skipChildren().nextToken() == null;
        } catch (JacksonException e) {
            return false;
        }
    }

    @Override
    public Row header() {
        return new Row(1, columns.keySet().toArray(String[]::new));
    }

    @Override
    public void scan(Predicate<Row> sink) throws IOException {
        scan(sink, line -> {});
    }

    private void scan(Predicate<Row> sink, LongConsumer onOtherLine) throws IOException {
        if (!isByLine) {
            scanStream(sink);
            return;
        }
        file.lines((line, text) -> {
            String trimmed = Cells.trimmed(text);
            if (trimmed.startsWith("{")) {
                return sink.test(row(line, trimmed));
            }
            if (!trimmed.isEmpty()) {
                onOtherLine.accept(line);
            }
            return true;
        });
    }

    /** Objects that share a line are numbered as separate lines, so that messages can tell them apart. */
    private void scanStream(Predicate<Row> sink) throws IOException {
        long line = 0;
        try (RowLengthLimiter limit = new RowLengthLimiter(file.open());
                JsonParser parser = JSON.createParser(ObjectReadContext.empty(), limit)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.END_ARRAY
                        || (token == JsonToken.START_ARRAY
                                && parser.streamReadContext().getNestingDepth() == 1)) {
                    continue;
                }
                line = Math.max(line + 1, parser.currentTokenLocation().getLineNr());
                limit.startRow(line);
                if (token != JsonToken.START_OBJECT) {
                    throw FileFault.atLine(line, "an item is not a JSON object. Make each row one");
                }
                if (!sink.test(row(line, parser))) {
                    return;
                }
            }
        } catch (JacksonIOException e) {
            throw e.getCause();
        } catch (JacksonException e) {
            throw FileFault.atLine(
                    Math.max(line, e.getLocation() == null ? 1 : e.getLocation().getLineNr()),
                    "the JSON is broken or cut short. Mend it, or save it again");
        }
    }

    private Row row(long line, String text) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
            parser.nextToken();
            Row row = row(line, parser);
            if (parser.nextToken() == null) {
                return row;
            }
        } catch (JacksonException e) {
            // Reported below, like any other line that is not one object.
        }
        throw FileFault.atLine(line, UserText.quoted(text) + " is not one whole JSON object. Mend or remove the line");
    }

    private Row row(long line, JsonParser parser) {
        List<String> cells = new ArrayList<>();
        BitSet numbers = new BitSet();
        readObject(parser, "", line, cells, numbers);
        return new Row(line, cells.toArray(String[]::new), numbers);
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
                        "the rows have more than " + MOST_COLUMNS + " different keys. Keep only those that are needed");
            }
            while (cells.size() <= column) {
                cells.add("");
            }
            if (!cells.get(column).isEmpty()) {
                throw FileFault.atLine(line, "the key " + UserText.quoted(name) + " appears twice. Remove one");
            }
            cells.set(
                    column,
                    value == JsonToken.VALUE_NULL
                            ? ""
                            : value == JsonToken.START_ARRAY ? skipArray(parser) : parser.getString());
            numbers.set(column, value.isNumeric());
        }
    }

    /** An empty array counts as a missing value, as an empty list of errors should. */
    private static String skipArray(JsonParser parser) {
        String cell = "";
        for (; parser.nextToken() != JsonToken.END_ARRAY; parser.skipChildren()) {
            cell = ARRAY;
        }
        return cell;
    }

    /** An API's reply is often one object, with the rows in an array inside it. */
    private void refuseIfWrapper(Row onlyRow) {
        int array = onlyRow.names().indexOf(ARRAY);
        if (array >= 0
                && header().names().stream().map(ColumnName::of).noneMatch(ColumnName::suggestsArm)
                && header().get(array)
                        .matches("[\\w.]*(data|rows|items|results|records|logs|hits|observations|calls|events)")) {
            throw new FileFault(
                    "The file is one JSON object. If the calls are in its array, send that alone, as with: jq '."
                            + header().get(array) + "' calls.json");
        }
    }
}
