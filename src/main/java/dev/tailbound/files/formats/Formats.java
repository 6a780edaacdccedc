package dev.tailbound.files.formats;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Recognises a file's format by its content. */
public final class Formats {
    private static final int MOST_LEADING_CHARACTERS = 2 << 20;

    /** A server may print hundreds of lines as it starts, before its first line of JSON. */
    private static final int MOST_LEADING_LINES = 2000;

    /** A format that cannot be read. {@code start} is a pattern for its first bytes. */
    private record Unsupported(String start, String name, String remedy) {}

    private static final String UNPACK = "Unpack it, or pack it with gzip.";
    private static final String SAVE = "Save its rows as CSV or JSON Lines.";
    private static final List<Unsupported> UNSUPPORTED = List.of(
            new Unsupported(
                    "\\xd0\\xcf\\x11\\xe0",
                    "an old .xls workbook, or one with a password",
                    "Save it as .xlsx without one, or as CSV."),
            new Unsupported("\\x1f\\x8b", "gzipped twice", "Unpack it once."),
            new Unsupported(
                    "PAR1\\x15",
                    "Parquet",
                    "Convert it to CSV, as with: duckdb -c \"COPY (FROM 'calls.parquet') TO 'calls.csv'\""),
            new Unsupported("ARROW1\\x00", "Arrow or Feather", SAVE),
            new Unsupported("Obj\\x01", "Avro", SAVE),
            new Unsupported("ORC[\\x00-\\x08\\x0b-\\x0c\\x0e-\\x1f]", "ORC", SAVE),
            new Unsupported(
                    "SQLite format 3\\x00",
                    "an SQLite database",
                    "Export its table, as with: sqlite3 -csv -header calls.db 'SELECT arm, loss FROM calls'"),
            new Unsupported("%PDF-", "a PDF", SAVE),
            new Unsupported("(\\xef\\xbb\\xbf)?\\s*(?i:<\\?xml|<!doctype html|<html)", "XML or HTML", SAVE),
            new Unsupported("\\x28\\xb5\\x2f\\xfd", "packed with Zstandard", UNPACK),
            new Unsupported("BZh\\d1AY", "packed with bzip2", UNPACK),
            new Unsupported("\\xfd7zXZ", "packed with xz", UNPACK),
            new Unsupported("7z\\xbc\\xaf", "packed with 7-Zip", UNPACK),
            new Unsupported(
                    "\\s*\\{\\s*\"resourceSpans\"",
                    "OpenTelemetry's OTLP JSON",
                    "Give each span a line, and name its startTimeUnixNano and endTimeUnixNano as startColumn and endColumn: jq -c '.resourceSpans[].scopeSpans[].spans[] | .attributes |= (. // [] | map(.value |= .[]) | from_entries)' traces.json"),
            new Unsupported(
                    "\\s*\\{\\s*\"resource(Logs|Metrics)\"",
                    "OpenTelemetry's OTLP JSON",
                    "Write one JSON object for each call, as with jq."),
            new Unsupported(
                    "\\s*\\[\\s*\\[",
                    "a JSON array of arrays",
                    "Make each row an object, or save them as CSV with a header."));

    private static final Pattern JSON_STREAM = Pattern.compile("\\s*(\\[\\s*(\\{|]\\s*$)|\\{[ \\t]*[\\r\\n]\\s*\")");
    private static final Pattern JSON_LINE = Pattern.compile("\\s*\\{\\s*\"[^\"]*\"\\s*:");

    private static final Pattern PREFIXED_JSON = Pattern.compile("[^{,;\"]+ \\{\\s*\".*}\\s*");

    private static final Pattern REQUEST = Pattern.compile("\"[A-Z]{3,7} \\S+ HTTP/\\d");
    private static final Pattern HAPROXY_TIMERS = Pattern.compile(" (-?\\d+/){4}\\+?\\d+ -?\\d+ ");
    private static final String FROM_HAPROXY = """
            Turn HAProxy's lines into CSV with `(echo time,arm,latency_ms,status; sed -nE \
            's|.*\\[([^]]+)\\] [^ ]+ ([^ ]+) (-?[0-9]+/){4}\\+?([0-9]+) (-?[0-9]+) .*|\\1,\\2,\\4,\\5|p' haproxy.log) > calls.csv`.""";
    private static final String FROM_NGINX = """
            Have the server write JSON with each call's upstream, time and status. For nginx, which source=nginx then reads, that is \
            `log_format calls escape=json '{"time":"$time_iso8601","upstream_addr":"$upstream_addr",\
            "upstream_status":"$upstream_status","upstream_response_time":"$upstream_response_time"}'; access_log calls.jsonl calls;`.""";

    private Formats() {}

    /** Also throws a fault that names the format, if the format is recognised but unsupported. */
    public static boolean isWorkbook(Source source) throws IOException {
        String head = new String(source.head(), StandardCharsets.ISO_8859_1);
        for (Unsupported format : UNSUPPORTED) {
            if (Pattern.compile(format.start()).matcher(head).lookingAt()) {
                throw new FileFault("The file is " + format.name() + ", which cannot be read. " + format.remedy());
            }
        }
        return head.startsWith("PK\3\4");
    }

    public static Table ofText(TextFile file, Options options, Warnings warnings) throws IOException {
        String start = file.start();
        if (JSON_STREAM.matcher(start).lookingAt()) {
            return JsonTable.of(file, false, warnings);
        }
        if (JSON_LINE.matcher(start).lookingAt()) {
            return JsonTable.of(file, true, warnings);
        }
        List<String> lines = new ArrayList<>();
        long[] characters = {0};
        file.lines((line, text) -> {
            characters[0] += text.length();
            return lines.add(text) && line < MOST_LEADING_LINES && characters[0] < MOST_LEADING_CHARACTERS;
        });
        if (isJsonAfterOtherLines(lines)) {
            return JsonTable.of(file, true, warnings);
        }
        if (lines.stream().limit(3).allMatch(PREFIXED_JSON.asMatchPredicate()) && !lines.isEmpty()) {
            throw new FileFault("Each line has JSON behind a prefix. Remove that, as with: sed 's/^[^{]*//'");
        }
        List<String> firstLines =
                lines.stream().limit(HeaderSearch.ROWS_SEARCHED + 1L).toList();
        try {
            return AlignedTable.of(file, firstLines).orElseGet(() -> CsvTable.of(file, firstLines, options));
        } catch (FileFault noHeader) {
            throw firstLines.stream()
                    .filter(REQUEST.asPredicate())
                    .findFirst()
                    .map(Formats::plainAccessLog)
                    .orElse(noHeader);
        }
    }

    private static FileFault plainAccessLog(String line) {
        return new FileFault("The file is a plain access log, which cannot be read. "
                + (HAPROXY_TIMERS.matcher(line).find() ? FROM_HAPROXY : FROM_NGINX));
    }

    /** A table's title may hold a line of JSON, so three lines, or half of those from there on, must be objects. */
    private static boolean isJsonAfterOtherLines(List<String> lines) {
        Predicate<String> isObject = text -> JSON_LINE.matcher(text).lookingAt() && JsonTable.isOneObject(text);
        List<String> rest = lines.stream()
                .filter(text -> !text.isBlank())
                .dropWhile(isObject.negate())
                .toList();
        return rest.stream().filter(isObject).count() >= Math.max(1, Math.min(3, rest.size() / 2.0));
    }
}
