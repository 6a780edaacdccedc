package dev.tailbound.platform.database;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.stereotype.Component;

/** Gets the pool back to the primary as soon as there is one. */
@Component
class PoolRecovery implements BeanPostProcessor {
    private static final String READ_ONLY = "25006";
    private static final Duration RETRY_PAUSE = Duration.ofMillis(200);

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof HikariDataSource pool) {
            pool.setDataSource(new Persistent(pool));
            pool.setExceptionOverride(new DropReadOnly());
        }
        return bean;
    }

    /** Behind a pooler, a connection can end up on a standby without being cut. */
    private static final class DropReadOnly implements SQLExceptionOverride {
        @java.lang.Override
        public SQLExceptionOverride.Override adjudicate(SQLException failure) {
            return READ_ONLY.equals(failure.getSQLState())
                    ? SQLExceptionOverride.Override.MUST_EVICT
                    : SQLExceptionOverride.Override.CONTINUE_EVICT;
        }
    }

    /** The pool's own retries grow to 5 s apart. After start-up, only its background thread comes here. */
    private static final class Persistent extends ConnectionSource {
        private final HikariDataSource pool;

        Persistent(HikariDataSource pool) {
            super(pool.getJdbcUrl(), pool.getDataSourceProperties(), pool.getUsername(), pool.getPassword());
            this.pool = pool;
        }

        @Override
        public Connection getConnection(String user, String password) throws SQLException {
            return getConnection();
        }

        @Override
        public Connection getConnection() throws SQLException {
            while (true) {
                try {
                    return super.getConnection();
                } catch (SQLException e) {
                    if (!pool.isRunning() || Thread.currentThread().isInterrupted()) {
                        throw e;
                    }
                    Outages.report(e);
                    LockSupport.parkNanos(RETRY_PAUSE.toNanos());
                }
            }
        }
    }
}
