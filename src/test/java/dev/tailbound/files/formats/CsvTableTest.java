package dev.tailbound.files.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.csv.CSVFormat;

class CsvTableTest {
    /** The quick way for lines without quotes must agree with the library, wherever the first quote comes. */
    @Property(seed = "6", tries = 60)
    void plainLinesAreSplitAsAnyOther(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        char delimiter = ",;\t|".charAt(random.nextInt(4));
        List<String> pieces = List.of("a", "1.5", "é", " ", "\t", "\u2003", "" + delimiter, "\n", "\r\n", "\r");
        String body = random.ints(random.nextInt(30_000), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .collect(Collectors.joining())
                + List.of("", "\n\"two\nlines\"\nlast\n").get(random.nextInt(2));
        List<String> expected = new ArrayList<>();
        CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get()
                .parse(new StringReader(body))
                .forEach(row ->
                        expected.add((expected.size() + 2 + (row.get(0).equals("last") ? 1 : 0)) + " " + row.toList()));

        Path file = Files.writeString(Files.createTempFile("plain", ".csv"), "arm\n" + body);
        List<String> rows = new ArrayList<>();
        try {
            new CsvTable(
                            TextFile.of(new Source(file, Long.MAX_VALUE), "UTF-8"),
                            new Row(1, new String[] {"arm"}),
                            delimiter)
                    .scan(row -> rows.add(row.line() + " " + List.of(row.cells())));
        } finally {
            Files.delete(file);
        }
        assertThat(rows).isEqualTo(expected);
    }
}
