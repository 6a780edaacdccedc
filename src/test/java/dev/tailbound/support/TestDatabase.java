package dev.tailbound.support;

import dev.tailbound.platform.database.EmbeddedDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.FileSystemUtils;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** An empty database on the tests' PostgreSQL: the embedded one, a container, or the one that {@code -Dtest.database} names. */
public record TestDatabase(String host, int port, String name, String user, String password) {
    private static final AtomicInteger CREATED = new AtomicInteger();

    private static final class Server {
        static final TestDatabase ADMIN = named(System.getProperty("test.database", "embedded"));

        private static TestDatabase named(String choice) {
            return switch (choice) {
                case "embedded" -> embedded();
                case "container" -> container();
                default -> at(choice, System.getenv("PGUSER"), System.getenv("PGPASSWORD"));
            };
        }

        private static TestDatabase embedded() {
            try {
                Path folder = Files.createTempDirectory("tailbound-test");
                Teardown.own(() -> FileSystemUtils.deleteRecursively(folder));
                TestDatabase admin = of(Teardown.own(EmbeddedDatabase.start(folder)));
                // Each query of a test opens a connection, and would hash the password 4,096 times.
                admin.jdbc().execute("SET scram_iterations = 1; ALTER ROLE postgres PASSWORD '" + admin.password + "'");
                return admin;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public static TestDatabase create() {
        TestDatabase admin = Server.ADMIN;
        String name = "test_" + ProcessHandle.current().pid() + "_" + CREATED.incrementAndGet();
        admin.jdbc().execute("CREATE DATABASE " + name);
        return new TestDatabase(admin.host, admin.port, name, admin.user, admin.password);
    }

    /** It needs a Docker engine, and lasts until the JVM exits. */
    public static TestDatabase container() {
        PostgreSQLContainer container = Teardown.own(new PostgreSQLContainer("postgres:18"));
        container.start();
        return at(container.getJdbcUrl(), container.getUsername(), container.getPassword());
    }

    public static TestDatabase of(EmbeddedDatabase server) {
        return at(server.getJdbcUrl(), server.getUsername(), server.getPassword());
    }

    /** The embedded database that a running service keeps in this folder. */
    public static TestDatabase inDataDirectory(Path folder) throws IOException {
        int port = Integer.parseInt(
                Files.readAllLines(folder.resolve("postgres/postmaster.pid")).get(3));
        return new TestDatabase(
                "localhost", port, "postgres", "postgres", Files.readString(folder.resolve("password")));
    }

    private static TestDatabase at(String jdbcUrl, String user, String password) {
        URI uri = URI.create(jdbcUrl.substring("jdbc:".length()));
        return new TestDatabase(uri.getHost(), uri.getPort(), uri.getPath().substring(1), user, password);
    }

    /** Only a crash of the server could tell the difference. It holds for the connections that are opened from now on. */
    TestDatabase withoutWaitingForTheDisk() {
        jdbc().execute("ALTER DATABASE " + name + " SET synchronous_commit = off");
        return this;
    }

    public TestDatabase throughLoopbackPort(int other) {
        return new TestDatabase("127.0.0.1", other, name, user, password);
    }

    public String url() {
        return "jdbc:postgresql://" + host + ":" + port + "/" + name;
    }

    public DataSource dataSource() {
        return new DriverManagerDataSource(url(), user, password);
    }

    public JdbcTemplate jdbc() {
        return new JdbcTemplate(dataSource());
    }

    public Map<String, String> environment() {
        return Map.of(
                "SPRING_DATASOURCE_URL",
                url(),
                "SPRING_DATASOURCE_USERNAME",
                user,
                "SPRING_DATASOURCE_PASSWORD",
                password);
    }
}
