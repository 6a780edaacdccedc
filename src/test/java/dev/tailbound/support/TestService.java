package dev.tailbound.support;

import dev.tailbound.Tailbound;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** The real application in this JVM, on a free loopback port. */
public final class TestService implements AutoCloseable {

    private final TestDatabase database;
    private final ConfigurableApplicationContext context;

    private static final class Shared {
        static final TestService FIRST = start(TestDatabase.create().withoutWaitingForTheDisk());
    }

    private static final class SharedReplica {
        static final TestService SECOND = start(Shared.FIRST.database);
    }

    private TestService(TestDatabase database, ConfigurableApplicationContext context) {
        this.database = database;
        this.context = context;
    }

    /** One service for all tests that need nothing special. They keep apart by using their own experiments. */
    public static TestService shared() {
        return Shared.FIRST;
    }

    /** A second replica on the shared service's database. */
    public static TestService replica() {
        return SharedReplica.SECOND;
    }

    public static TestService start(TestDatabase database, String... settings) {
        Stream<String> common = Stream.of(
                "server.port=0",
                "tailbound.warm-up=false",
                "spring.datasource.url=" + database.url(),
                "spring.datasource.username=" + database.user(),
                "spring.datasource.password=" + database.password(),
                // Otherwise the gauges of every earlier test's experiments would be worked out again and again.
                "tailbound.metrics.interval=1h",
                "tailbound.housekeeping-interval=300ms");
        // A later setting replaces an earlier one, where Spring would join the two.
        Map<String, String> last = new HashMap<>();
        Stream.concat(common, Stream.of(settings))
                .forEach(setting -> last.put(setting.split("=", 2)[0], "--" + setting));
        String[] arguments = last.values().toArray(String[]::new);
        return Teardown.own(new TestService(
                database,
                new SpringApplicationBuilder(Tailbound.class)
                        .registerShutdownHook(false)
                        .run(arguments)));
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public Api api() {
        return Api.at(port());
    }

    public TestDatabase database() {
        return database;
    }

    public ApplicationContext context() {
        return context;
    }

    @Override
    public void close() {
        context.close();
    }
}
