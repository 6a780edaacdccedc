package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.risk.Tail;
import org.jspecify.annotations.Nullable;

/** A risk measure with the parameter that it takes, if any. */
public record Measure(
        RiskMeasure kind, @Nullable Double rho, @Nullable Double gamma) {
    public Budget budget(double alpha, double tau) {
        return new Budget(kind, Tail.beyond(alpha), requireNonNullElse(rho, requireNonNullElse(gamma, 0.0)), tau);
    }
}
