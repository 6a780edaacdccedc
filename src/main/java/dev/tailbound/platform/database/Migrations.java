package dev.tailbound.platform.database;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.startup.StartupRefusal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.flyway.autoconfigure.FlywayConfigurationCustomizer;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.core.env.Environment;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.stereotype.Component;

/** Brings the schema up to date before anything else uses the database. */
@Component
class Migrations implements FlywayConfigurationCustomizer, FlywayMigrationStrategy {
    private static final Logger LOG = LoggerFactory.getLogger(Migrations.class);

    /** One statement, so that replicas take turns: two grants on one table would collide. */
    private static final String GRANT = """
            DO $$ DECLARE name regclass; home regnamespace; service text := current_setting('tailbound.role'); BEGIN
                PERFORM pg_advisory_xact_lock(hashtext('tailbound.grants'));
                FOR home IN SELECT relnamespace FROM pg_class c JOIN pg_roles r ON r.rolname = service
                            WHERE c.oid = 'experiment'::regclass AND NOT has_schema_privilege(r.oid, relnamespace, 'USAGE')
                LOOP
                    EXECUTE format('GRANT USAGE ON SCHEMA %s TO %I', home, service);
                END LOOP;
                FOR name IN SELECT c.oid FROM pg_class c JOIN pg_roles r ON r.rolname = service
                    WHERE relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'experiment'::regclass)
                        AND relkind = 'r' AND pg_get_userbyid(relowner) = current_user
                        AND relname <> 'flyway_schema_history' AND NOT has_table_privilege(r.oid, c.oid, 'DELETE')
                LOOP
                    EXECUTE format('GRANT SELECT, INSERT, UPDATE, DELETE ON %s TO %I', name, service);
                END LOOP;
                FOR name IN SELECT 'older_replica_seen' FROM pg_roles r
                    WHERE r.rolname = service AND NOT has_sequence_privilege(r.oid, 'older_replica_seen', 'UPDATE')
                LOOP
                    EXECUTE format('GRANT SELECT, UPDATE ON %s TO %I', name, service);
                END LOOP;
            END $$""";

    /** The SQL states for no connection, a wrong password, no such database or schema, no privilege, and a standby. */
    private static final List<String> ACCESS_STATES = List.of("08", "28", "3D", "3F", "42501", "25006");

    /** A migration may take longer than the pool's socket timeout allows. */
    private final DataSource unpooled;

    private final MigrationLocks locks = new MigrationLocks();
    private final DataSource asService;
    private final @Nullable String serviceRole;
    private final boolean hasOwnRole;
    private final boolean isOn;

    Migrations(JdbcConnectionDetails database, Environment settings) {
        String url = settings.getProperty("spring.flyway.url");
        String user = settings.getProperty("spring.flyway.user");
        isOn = !settings.matchesProfiles("no-database");
        serviceRole = database.getUsername();
        hasOwnRole = user != null && serviceRole != null;
        asService = new ConnectionSource(database.getJdbcUrl(), new Properties(), serviceRole, database.getPassword());
        unpooled = new ConnectionSource(
                url == null ? database.getJdbcUrl() : DatabaseUrl.checked("SPRING_FLYWAY_URL", url),
                new Properties(),
                user == null ? serviceRole : user,
                user == null ? database.getPassword() : settings.getProperty("spring.flyway.password"));
    }

    @Override
    public void customize(FluentConfiguration flyway) {
        flyway.dataSource(unpooled).callbacks(locks);
    }

    @Override
    public void migrate(Flyway flyway) {
        if (!isOn) {
            return;
        }
        try (Connection connection = unpooled.getConnection()) {
            JdbcTemplate jdbc = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
            requireUtf8(jdbc);
            LOG.info("Checking the schema. This waits for any migration that another replica is running");
            while (!tryToMigrate(flyway)) {
                locks.awaitLongTransactions(jdbc);
            }
            if (hasOwnRole) {
                connection.setAutoCommit(false);
                jdbc.queryForList("SELECT set_config('tailbound.role', ?, true)", serviceRole);
                jdbc.execute(GRANT);
                connection.commit();
            }
        } catch (FlywayException | SQLException | DataAccessException e) {
            throw refusal(e);
        }
        requireAccess();
    }

    /** False if a migration was rolled back because it could not get a lock. */
    private static boolean tryToMigrate(Flyway flyway) {
        try {
            flyway.migrate();
            return true;
        } catch (FlywayException e) {
            if (Outages.isLockTimeout(e) || Outages.isDeadlock(e)) {
                return false;
            }
            throw e;
        }
    }

    private static StartupRefusal refusal(Exception failure) {
        SQLException cause = Outages.sqlCause(failure);
        String state = cause == null ? "" : requireNonNullElse(cause.getSQLState(), "");
        return new StartupRefusal(
                "The database cannot be used: " + (cause == null ? failure : cause).getMessage(),
                ACCESS_STATES.stream().anyMatch(state::startsWith)
                        ? "Check SPRING_DATASOURCE_URL, SPRING_DATASOURCE_USERNAME and SPRING_DATASOURCE_PASSWORD. Tailbound needs the primary of PostgreSQL 15 or later, and a schema of its own in which that user, or SPRING_FLYWAY_USER, may create tables."
                        : "Mend that cause and start again; no migration is left half-applied. Tailbound needs PostgreSQL 15 or later, and a schema that holds nothing but its own tables.");
    }

    private static void requireUtf8(JdbcTemplate jdbc) {
        String encoding = jdbc.queryForObject("SHOW server_encoding", String.class);
        if (!"UTF8".equals(encoding)) {
            throw new StartupRefusal(
                    "The database's encoding is " + encoding + ", which cannot hold every name that callers may send.",
                    "Create it with CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0. Move any data there with pg_dump and pg_restore.");
        }
    }

    private void requireAccess() {
        try {
            new JdbcTemplate(asService).execute("SELECT FROM experiment, commit_probe WHERE false FOR UPDATE");
        } catch (DataAccessException e) {
            throw new StartupRefusal(
                    "The service's role cannot use its tables: "
                            + e.getMostSpecificCause().getMessage(),
                    "Check SPRING_DATASOURCE_USERNAME and SPRING_DATASOURCE_PASSWORD. That role needs USAGE on the schema, and the schema in its search_path or as currentSchema in SPRING_DATASOURCE_URL.");
        }
    }
}
