package dev.tailbound.platform.database;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Checks the database's URL, or without one starts the embedded database, which then comes up while Spring does. */
@Order(Ordered.LOWEST_PRECEDENCE)
class DatabaseInitializer implements ApplicationContextInitializer<GenericApplicationContext> {
    @Override
    public void initialize(GenericApplicationContext context) {
        String url = context.getEnvironment().getProperty("spring.datasource.url");
        // An empty URL is a mistake, not a wish for the embedded database: data would land on a replica's own disk.
        if (url != null) {
            DatabaseUrl.checked("SPRING_DATASOURCE_URL", url);
            return;
        }
        Path folder = Path.of(context.getEnvironment().getProperty("tailbound.data-dir", "tailbound-data"));
        CompletableFuture<EmbeddedDatabase> starting = CompletableFuture.supplyAsync(
                () -> EmbeddedDatabase.start(folder), task -> new Thread(task, "embedded-database").start());
        context.registerBean("embeddedDatabase", EmbeddedDatabase.class, starting::join);
        // For a start that fails before anything has asked for that bean.
        context.getDefaultListableBeanFactory().registerDisposableBean("startingDatabase", () -> {
            EmbeddedDatabase started = starting.exceptionally(refused -> null).join();
            if (started != null) {
                started.close();
            }
        });
    }
}
