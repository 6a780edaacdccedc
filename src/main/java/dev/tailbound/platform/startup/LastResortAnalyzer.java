package dev.tailbound.platform.startup;

import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Whatever else stops the start-up is told by its cause too. */
@Order(Ordered.LOWEST_PRECEDENCE)
class LastResortAnalyzer implements FailureAnalyzer {
    @Override
    public FailureAnalysis analyze(Throwable failure) {
        return new FailureAnalysis(
                NestedExceptionUtils.getMostSpecificCause(failure).toString(),
                "Check the settings. LOGGING_LEVEL_ORG_SPRINGFRAMEWORK_BOOT_DIAGNOSTICS=debug shows the stack trace.",
                failure);
    }
}
