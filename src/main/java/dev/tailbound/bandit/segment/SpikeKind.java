package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import java.util.Arrays;
import java.util.OptionalDouble;

/** The two ways in which a call can be unusually bad, and so perhaps the start of a change. Each has its own {@link SpikeTracker}. */
public enum SpikeKind {
    /** Some metric is above its tail line. */
    BREACH,

    /** No metric is, but the minimised one is nearer to the rival's mean than to the arm's own. */
    SLOWDOWN;

    /** Where more of an arm's values than this lie past the midpoint, that is no sign of anything. */
    private static final double MOST_PAST_THE_MIDPOINT = 0.2;

    /** Minus the logarithm of the call's chance by these standings; empty if the call is no spike of this kind. */
    public OptionalDouble surprise(Standings standings, int arm, Values values) {
        OptionalDouble breach = Arrays.stream(values.metrics())
                .filter(metric -> values.get(metric) > standings.tailLine(arm, metric))
                .mapToDouble(metric ->
                        -Math.log(shareAbove(standings.tailLine(arm, metric), standings.evidence(arm, metric))))
                .max();
        return this == BREACH ? breach : breach.isPresent() ? OptionalDouble.empty() : slowdown(standings, arm, values);
    }

    private static OptionalDouble slowdown(Standings standings, int arm, Values values) {
        int metric = standings.goal().minimized();
        Profile own = standings.of(arm, metric);
        if (own == null || !values.has(metric) || values.get(metric) <= own.mean()) {
            return OptionalDouble.empty();
        }
        int rival = standings.best(other -> other != arm && standings.isWithinBudget(other));
        Profile theirs = rival < 0 ? null : standings.of(rival, metric);
        double midpoint = theirs == null || theirs.mean() <= own.mean()
                ? Double.POSITIVE_INFINITY
                : own.mean() / 2 + theirs.mean() / 2;
        double share = values.get(metric) > midpoint ? shareAbove(midpoint, standings.evidence(arm, metric)) : 1;
        return share < MOST_PAST_THE_MIDPOINT ? OptionalDouble.of(-Math.log(share)) : OptionalDouble.empty();
    }

    private static double shareAbove(double line, Evidence known) {
        return Math.min(1, (known.summary().weightAbove(line) + 1) / (known.weight() + 1));
    }
}
