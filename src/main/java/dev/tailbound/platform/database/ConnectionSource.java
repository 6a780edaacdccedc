package dev.tailbound.platform.database;

import com.zaxxer.hikari.util.DriverDataSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** Opens connections to the primary, directly or through a transaction pooler. */
class ConnectionSource extends DelegatingDataSource {
    private final boolean thresholdIsChosen;

    /** What the URL says wins over the properties. */
    ConnectionSource(String url, Properties properties, @Nullable String user, @Nullable String password) {
        super(new DriverDataSource(url, "org.postgresql.Driver", findingThePrimary(properties), user, password));
        thresholdIsChosen = url.contains("prepareThreshold=") || properties.containsKey("prepareThreshold");
    }

    /** Named statements belong to one server session, which a pooler hands from client to client. */
    @Override
    public Connection getConnection() throws SQLException {
        Connection connection = super.getConnection();
        try {
            PGConnection driver = connection.unwrap(PGConnection.class);
            if (!thresholdIsChosen && driver.getBackendPID() != serverProcess(connection)) {
                driver.setPrepareThreshold(0);
            }
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** A pooler greets its clients with a made-up process id. */
    private static int serverProcess(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT pg_backend_pid()")) {
            row.next();
            return row.getInt(1);
        }
    }

    private static Properties findingThePrimary(Properties given) {
        Properties all = new Properties();
        all.setProperty("targetServerType", "primary");
        // The driver would go on taking a promoted standby for a standby.
        all.setProperty("hostRecheckSeconds", "0");
        all.putAll(given);
        return all;
    }
}
