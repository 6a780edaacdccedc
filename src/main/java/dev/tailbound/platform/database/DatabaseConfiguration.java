package dev.tailbound.platform.database;

import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;

@Configuration(proxyBeanMethods = false)
class DatabaseConfiguration {
    /** An empty URL is a mistake, not a wish for the embedded database: data would land on a replica's own disk. */
    static class NoUrlGiven implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            String url = context.getEnvironment().getProperty("spring.datasource.url");
            if (url != null) {
                DatabaseUrl.checked("SPRING_DATASOURCE_URL", url);
            }

            return url == null;
        }
    }

    @Bean
    @Conditional(NoUrlGiven.class)
    EmbeddedDatabase embeddedDatabase(@Value("${tailbound.data-dir:tailbound-data}") String folder) {
        return EmbeddedDatabase.start(Path.of(folder));
    }
}
