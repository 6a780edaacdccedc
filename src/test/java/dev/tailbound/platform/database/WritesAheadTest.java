package dev.tailbound.platform.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

class WritesAheadTest {
    @Test
    void aQueryWaitsForAllThatWasSentAhead() {
        ApplicationContext service = TestService.shared().context();
        JdbcTemplate jdbc = service.getBean(JdbcTemplate.class);
        List<String> seen = new ArrayList<>();

        service.getBean(Transactions.class)
                .write(new OpeningQuery<>("SELECT ?::int", 1, (row, index) -> index), (rows, ahead) -> {
                    for (String step : List.of("first", "second", "third")) {
                        BulkWrite write = new BulkWrite();
                        write.add("SELECT pg_sleep(0.1), set_config('test.step', (?::text[])[1], true)", List.of(step))
                                .texts(each -> each);
                        ahead.send(write);
                    }
                    seen.add(jdbc.queryForObject("SELECT current_setting('test.step', true)", String.class));
                    return new BulkWrite();
                });

        assertThat(seen).containsExactly("third");
    }
}
