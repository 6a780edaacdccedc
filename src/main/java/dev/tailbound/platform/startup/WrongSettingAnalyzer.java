package dev.tailbound.platform.startup;

import dev.tailbound.platform.text.UserText;
import java.net.BindException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.format.datetime.standard.DurationFormatterUtils;

/** Names the variable behind a failed start, for the settings that Spring reads on the service's behalf. */
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
record WrongSettingAnalyzer(Environment environment) implements FailureAnalyzer {
    private static final List<Rule> RULES = List.of(
            new Rule("server.port", "a port from 0 to 65535", text -> Integer.parseInt(text) <= 65_535),
            new Rule("tailbound.metrics.max-experiments", "a whole number", text -> Integer.parseInt(text) >= 0),
            Rule.duration("tailbound.metrics.interval"),
            Rule.duration("tailbound.timeout-interval"),
            Rule.duration("tailbound.housekeeping-interval"),
            Rule.duration("tailbound.jwt.keys-refresh"),
            Rule.flag("tailbound.auth-disabled"),
            Rule.flag("tailbound.trust-forwarded-headers"));

    private record Rule(String property, String expected, Predicate<String> test) {
        static Rule duration(String property) {
            return new Rule(
                    property,
                    "a positive duration, such as 500ms or 10s",
                    text -> DurationFormatterUtils.detectAndParse(text).compareTo(Duration.ZERO) > 0);
        }

        static Rule flag(String property) {
            return new Rule(property, "true or false", text -> text.matches("(?i)true|false|on|off|yes|no|1|0"));
        }

        boolean allows(String text) {
            try {
                return test.test(text.strip());
            } catch (IllegalArgumentException unreadable) {
                return false;
            }
        }

        String variable() {
            return property.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
        }
    }

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        if (NestedExceptionUtils.getMostSpecificCause(failure) instanceof BindException refused) {
            return new FailureAnalysis(
                    "The service cannot listen on port %s of %s: %s."
                            .formatted(
                                    environment.getProperty("server.port", "8080"),
                                    environment.getProperty("server.address"),
                                    refused.getMessage()),
                    "Set SERVER_PORT to a free port, or stop the program that has this one. SERVER_ADDRESS must be an address of this machine.",
                    failure);
        }
        for (Rule rule : RULES) {
            String text = environment.getProperty(rule.property(), "");
            if (!text.isEmpty() && !rule.allows(text)) {
                return new FailureAnalysis(
                        rule.variable() + " is " + UserText.quoted(text) + ", which cannot be used.",
                        "Set it to " + rule.expected() + ".",
                        failure);
            }
        }
        return null;
    }
}
