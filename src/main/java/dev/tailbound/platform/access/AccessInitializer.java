package dev.tailbound.platform.access;

import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Reads the access settings before anything starts, so that a refusal comes at once. */
@Order(Ordered.LOWEST_PRECEDENCE - 1)
class AccessInitializer implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        context.getBeanFactory().registerSingleton("accessSettings", AccessSettings.read(context.getEnvironment()));
    }
}
