package dev.tailbound.platform.http;

import java.util.Map;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** One switch for Spring's settings. Left to itself, Spring trusts these headers wherever it finds Kubernetes. */
class ForwardedHeaders implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    private static final String SETTING = "server.request.header.forwarded.";

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        ConfigurableEnvironment settings = context.getEnvironment();
        if (!settings.containsProperty("server.forward-headers-strategy")) {
            boolean trusted = settings.getProperty("tailbound.trust-forwarded-headers", Boolean.class, false);
            Map<String, Object> defaults =
                    Map.of(SETTING + "strategy", trusted ? "framework" : "none", SETTING + "use-prefix", trusted);
            settings.getPropertySources().addLast(new MapPropertySource("forwardedHeaders", defaults));
        }
    }
}
