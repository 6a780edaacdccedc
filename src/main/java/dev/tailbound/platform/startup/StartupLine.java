package dev.tailbound.platform.startup;

import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

@Component
class StartupLine {
    private static final Logger LOG = LoggerFactory.getLogger(StartupLine.class);

    @EventListener
    void announce(ApplicationReadyEvent event) {
        Environment settings = event.getApplicationContext().getEnvironment();
        String address = settings.getProperty("server.address", "");
        String host = Set.of("", "127.0.0.1", "0.0.0.0", "::").contains(address) ? "localhost" : address;
        boolean hasTls = Stream.of("bundle", "key-store", "certificate")
                .anyMatch(name -> settings.containsProperty("server.ssl." + name));
        String url = "%s://%s:%s%s"
                .formatted(
                        hasTls ? "https" : "http",
                        host.contains(":") ? "[" + host + "]" : host,
                        settings.getProperty("local.server.port"),
                        settings.getProperty("server.servlet.context-path", ""));
        LOG.info(
                "Tailbound is ready. API {}/v1/experiments, dashboard {}/, Swagger UI {}/swagger-ui.html (listening on {})",
                url,
                url,
                url,
                address.isEmpty() ? "all addresses" : address);
    }
}
