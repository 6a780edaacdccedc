package dev.tailbound.platform.database;

import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** A connection serves one thread at a time, so every statement first waits for what its thread has sent ahead. */
@Component
class OrderedJdbc extends JdbcTemplate {
    OrderedJdbc(DataSource source) {
        super(source);
    }

    @Override
    protected DataSource obtainDataSource() {
        WritesAhead.awaitThoseOfThisThread();
        return super.obtainDataSource();
    }
}
