package dev.tailbound.files.formats;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table as psql, MySQL or Markdown prints it, with a separator line of dashes below the header. */
record AlignedTable(TextFile file, Row header, String separatorLine) implements Table {
    private static final Pattern SEPARATOR_LINE =
            Pattern.compile("(?=.*[-─═]{2})(?=.*[+|┼╪┬╤┴╧])[-─═+|┼╪┬╤┴╧├┤╞╡┌┐└┘╔╗╚╝╟╢: ]++");
    private static final Pattern FOOTER = Pattern.compile("\\(\\d+ [^|]+\\)|Time: .*|\\d+ rows? in set.*");
    private static final Pattern BAR = Pattern.compile("[|│║]");

    static Optional<Table> of(TextFile file, List<String> firstLines) {
        return IntStream.range(1, firstLines.size())
                .filter(at -> SEPARATOR_LINE.matcher(firstLines.get(at)).matches()
                        && BAR.matcher(firstLines.get(at - 1)).find())
                .mapToObj(at -> (Table) new AlignedTable(
                        file, new Row(at, BAR.split(firstLines.get(at - 1), -1)), firstLines.get(at)))
                .findFirst();
    }

    @Override
    public boolean isDelimited() {
        return true;
    }

    @Override
    public void scan(Predicate<Row> sink) throws IOException {
        file.lines(
                (line, text) -> line <= header.line() || isDecoration(text) || sink.test(new Row(line, cells(text))));
    }

    private static boolean isDecoration(String text) {
        return SEPARATOR_LINE.matcher(text).matches()
                || FOOTER.matcher(text.strip()).matches();
    }

    /** If a value contains a bar, the separator line shows which bars divide the columns. */
    private String[] cells(String text) {
        String[] cells = BAR.split(text, -1);
        if (cells.length > header.cells().length) {
            StringBuilder marked = new StringBuilder(text);
            IntStream.range(0, Math.min(text.length(), separatorLine.length()))
                    .filter(at -> "-─═: ".indexOf(separatorLine.charAt(at)) < 0 && "|│║".indexOf(text.charAt(at)) >= 0)
                    .forEach(at -> marked.setCharAt(at, '\n'));
            String[] aligned = marked.toString().split("\n", -1);
            cells = aligned.length == header.cells().length ? aligned : cells;
        }
        return Stream.of(cells).map(String::strip).toArray(String[]::new);
    }
}
