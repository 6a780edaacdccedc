package dev.tailbound.platform.database;

import dev.tailbound.platform.startup.StartupRefusal;
import java.nio.file.Path;
import java.sql.SQLException;
import org.flywaydb.core.api.FlywayException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.flyway.autoconfigure.FlywayConfigurationCustomizer;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

@Configuration(proxyBeanMethods = false)
class DatabaseConfiguration {
    /** An empty URL is a mistake, not a wish for the embedded database: data would land on a replica's own disk. */
    static class NoUrlGiven implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            String url = context.getEnvironment().getProperty("spring.datasource.url");
            if (url != null && !url.startsWith("jdbc:postgresql:")) {
                throw new StartupRefusal(
                        "SPRING_DATASOURCE_URL is set, but is not a PostgreSQL JDBC URL.",
                        "Write it as jdbc:postgresql://host:5432/database, or unset it to use the embedded PostgreSQL.");
            }
            return url == null;
        }
    }

    @Bean
    @Conditional(NoUrlGiven.class)
    EmbeddedDatabase embeddedDatabase(@Value("${tailbound.data-dir:tailbound-data}") String folder) {
        return EmbeddedDatabase.start(Path.of(folder));
    }

    /** A migration may take longer than the pool's socket timeout allows. */
    @Bean
    FlywayConfigurationCustomizer migrateOutsideThePool(JdbcConnectionDetails database) {
        DriverManagerDataSource unpooled = new DriverManagerDataSource(database.getJdbcUrl());
        unpooled.setUsername(database.getUsername());
        unpooled.setPassword(database.getPassword());
        return flyway -> flyway.dataSource(unpooled);
    }

    @Bean
    FlywayMigrationStrategy migrateOrExplain() {
        return flyway -> {
            try {
                flyway.migrate();
            } catch (FlywayException e) {
                SQLException cause = Outages.sqlCause(e);
                throw new StartupRefusal(
                        "The database cannot be used: " + (cause == null ? e : cause).getMessage(),
                        "Check SPRING_DATASOURCE_URL, SPRING_DATASOURCE_USERNAME and SPRING_DATASOURCE_PASSWORD. Tailbound needs PostgreSQL 15 or later, and a schema of its own in which it may create tables.");
            }
        };
    }
}
