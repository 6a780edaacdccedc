package dev.tailbound.support;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** An experiment's row lock, taken from outside the service, so that commands pile up behind it. */
public final class HeldLock implements AutoCloseable {
    private final Connection connection;

    public HeldLock(TestDatabase database, Trial trial) throws SQLException {
        connection = database.dataSource().getConnection();
        connection.setAutoCommit(false);
        try (PreparedStatement lock = connection.prepareStatement("SELECT FROM experiment WHERE key = ? FOR UPDATE")) {
            lock.setString(1, trial.key());
            lock.execute();
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
