package dev.tailbound.decision;

import org.jspecify.annotations.Nullable;

/** The three regrets as the API shows them. */
public record RegretView(
        Basis basis,
        @Nullable Double suboptimality,
        @Nullable Double infeasibility,
        @Nullable Double risk) {
    public enum Basis {
        ESTIMATED,
        TRUTH
    }
}
