package dev.tailbound.platform.access;

import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Reads the access settings before anything starts, so that a refusal comes at once. */
class AccessInitializer implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        context.getBeanFactory().registerSingleton("accessSettings", AccessSettings.read(context.getEnvironment()));
    }
}
