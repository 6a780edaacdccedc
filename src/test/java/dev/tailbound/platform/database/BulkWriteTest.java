package dev.tailbound.platform.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

class BulkWriteTest {
    private static final String INSERT = """
            INSERT INTO written SELECT unnest(?::text[]), unnest(?::float8[]), unnest(?::boolean[]), unnest(?::int[])""";

    /** Each character is a row, and a dash is one whose values are null. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "-", "---", "a--", "--a", "-a-b-"})
    void nullsStayInTheirRows(String rows) {
        ApplicationContext service = TestService.shared().context();
        JdbcTemplate jdbc = service.getBean(JdbcTemplate.class);
        List<Integer> places = Arrays.asList(0, 1, 2, 3, 4).subList(0, rows.length());

        List<String> read = service.getBean(Transactions.class).write(() -> {
            jdbc.execute("CREATE TEMP TABLE written (name text, size float8, flag boolean, place int) ON COMMIT DROP");
            BulkWrite write = new BulkWrite();
            write.add(INSERT, places)
                    .texts(place -> rows.charAt(place) == '-' ? null : rows.substring(place, place + 1))
                    .nullableDoubles(place -> rows.charAt(place) == '-' ? null : 1.5)
                    .booleans(place -> rows.charAt(place) == '-' ? null : true)
                    .ints(place -> place);
            write.run(jdbc);
            return jdbc.queryForList("SELECT concat(name, size, flag) FROM written ORDER BY place", String.class);
        });

        assertThat(read)
                .containsExactlyElementsOf(rows.chars()
                        .mapToObj(name -> name == '-' ? "" : (char) name + "1.5t")
                        .toList());
    }
}
