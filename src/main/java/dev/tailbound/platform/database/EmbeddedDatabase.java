package dev.tailbound.platform.database;

import dev.tailbound.platform.startup.StartupRefusal;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;

/** A real PostgreSQL in a folder: durable, password-protected, and on loopback only. */
public final class EmbeddedDatabase implements JdbcConnectionDetails, Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedDatabase.class);

    private final DataDirectory directory;
    private final String password;
    private final EmbeddedPostgres server;

    private EmbeddedDatabase(DataDirectory directory) throws IOException {
        this.directory = directory;
        this.password = directory.password();
        OrphanedServer.stop(directory.cluster());
        this.server = EmbeddedPostgres.builder()
                .setDataDirectory(directory.cluster())
                .setCleanDataDirectory(false)
                // Spring closes the database last, so requests in flight can finish on SIGTERM.
                .setRegisterShutdownHook(false)
                .setPGStartupWait(Duration.ofMinutes(2))
                .setOutputRedirector(
                        ProcessBuilder.Redirect.appendTo(directory.log().toFile()))
                // Despite the name, these are options of initdb: the server never runs without a password.
                .setLocaleConfig("auth", "scram-sha-256")
                .setLocaleConfig("pwfile", directory.passwordFile().toString())
                .setLocaleConfig("locale", "C")
                .setConnectConfig("password", password)
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("listen_addresses", "localhost")
                .setServerConfig("unix_socket_directories", "")
                .setServerConfig("max_connections", "100")
                .setServerConfig("log_checkpoints", "off")
                .start();
        LOG.info("Embedded PostgreSQL is on port {}, with its data in {}", server.getPort(), directory.root());
    }

    public static EmbeddedDatabase start(Path folder) {
        DataDirectory directory = DataDirectory.claim(folder);
        try {
            return new EmbeddedDatabase(directory);
        } catch (IOException | IllegalStateException e) {
            directory.close();
            throw new StartupRefusal(
                    "The embedded PostgreSQL did not start in " + directory.root() + ": " + e.getMessage(),
                    "Read " + directory.log() + ", or set SPRING_DATASOURCE_URL to use another PostgreSQL.");
        }
    }

    @Override
    public String getUsername() {
        return "postgres";
    }

    @Override
    public String getPassword() {
        return password;
    }

    @Override
    public String getJdbcUrl() {
        return "jdbc:postgresql://localhost:" + server.getPort() + "/postgres";
    }

    @Override
    public void close() throws IOException {
        try (directory) {
            server.close();
        }
    }
}
