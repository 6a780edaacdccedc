package dev.tailbound.platform.files;

import dev.tailbound.platform.text.UserText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A CSV file with the columns arm and loss. It is read as its author meant it, or refused with the line and the cause. */
public record LossFile(
        Path path, @Nullable Charset charset, @Nullable DecimalMark decimalMark) {
    private static final Pattern REST_OF_A_NUMBER = Pattern.compile("\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    /** Takes the rows in order. The arm is as written: a quoted one keeps its spaces. */
    public interface Sink {
        void accept(long line, String arm, double loss);
    }

    private interface CellSink {
        void accept(long line, String arm, String loss);
    }

    /** Returns the number of rows that were skipped for having an empty loss. */
    public long read(Sink sink) throws IOException {
        TextFile file = TextFile.of(path, charset);
        try {
            Header header = Header.find(file);
            NumberStyle style = new NumberStyle(header.delimiter(), decimalMark);
            scan(file, header, (line, arm, loss) -> style.study(line, loss));
            return scan(file, header, (line, arm, loss) -> sink.accept(line, arm, style.read(line, loss)));
        } catch (CharacterCodingException e) {
            throw file.undecodable();
        }
    }

    private static long scan(TextFile file, Header header, CellSink sink) throws IOException {
        long skipped = 0;
        long line = header.line() + 1;
        try (BufferedReader text = file.open()) {
            for (long passed = 0; passed < header.line(); passed++) {
                text.readLine();
            }
            RowLimit limit = new RowLimit(text);
            limit.startRow(line);
            CSVParser parser = CSVParser.parse(limit, Header.format(header.delimiter()));
            for (CSVRecord row : parser) {
                if (!isBlankFrom(row, 0) && !offer(row, header, line, sink)) {
                    skipped++;
                }
                line = header.line() + parser.getCurrentLineNumber() + 1;
                limit.startRow(line);
            }
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CSVException) {
                throw FileFault.atLine(
                        line,
                        "a quoted cell is not closed, or has text after its closing quote. Double any quote inside a cell");
            }
            throw e.getCause();
        }
        return skipped;
    }

    /** False for a row that has no loss yet. */
    private static boolean offer(CSVRecord row, Header header, long line, CellSink sink) {
        if (!isBlankFrom(row, header.width()) || mayHaveSplitItsLoss(row, header)) {
            throw FileFault.atLine(
                    line,
                    "the row has more cells than the header's " + header.width()
                            + ". Put quotes around a name or number that holds the delimiter");
        }
        // A short row may have lost a cell anywhere, unless all that it lacks comes after the arm and the loss.
        if (row.size() <= Math.max(header.armColumn(), header.lossColumn())) {
            throw FileFault.atLine(
                    line,
                    "the row " + UserText.quoted(String.join(String.valueOf(header.delimiter()), row.values()))
                            + " has too few cells for an arm and a loss. Mend or remove it");
        }
        String arm = row.get(header.armColumn());
        String loss = Cells.trimmed(row.get(header.lossColumn()));
        if (loss.isEmpty()) {
            return false;
        }
        if (arm.isEmpty()) {
            throw FileFault.atLine(
                    line, "the loss " + UserText.quoted(loss) + " has no arm. Fill in the arm, or remove the row");
        }
        sink.accept(line, arm, loss);
        return true;
    }

    /** An empty cell too many is harmless, unless a comma in the loss may have pushed it there. */
    private static boolean mayHaveSplitItsLoss(CSVRecord row, Header header) {
        return header.delimiter() == ','
                && row.size() > header.size()
                && REST_OF_A_NUMBER.matcher(row.get(header.lossColumn() + 1)).matches();
    }

    private static boolean isBlankFrom(CSVRecord row, int column) {
        for (int i = column; i < row.size(); i++) {
            if (!Cells.trimmed(row.get(i)).isEmpty()) {
                return false;
            }
        }
        return true;
    }
}
