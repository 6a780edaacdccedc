package dev.tailbound.status;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.routing.Limit;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.platform.text.UserText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A setting that sent recent calls to an arm, where they were over budget.
 *
 * @param outOf the recent decisions that were looked at
 * @param limitedArm the best arm, if it has a limit that may have turned those calls away
 */
record Cause(
        Kind kind,
        String arm,
        int decisions,
        int outOf,
        @Nullable String limitedArm) {
    /** Fewer bad calls than this may be the arm's ordinary tail. */
    private static final int FEWEST_BAD_CALLS = 3;

    private static final int MOST_NAMED = 5;

    enum Kind {
        PIN("A pin"),
        BASELINE("The baseline"),
        LIMIT("A limit or a rest"),
        MIN_SHARE("A minShare"),
        STICKY("Sticky subjects"),
        ELIGIBLE_ARMS("The callers' eligibleArms");

        private final String inWords;

        Kind(String inWords) {
            this.inWords = inWords;
        }
    }

    private record Route(Kind kind, int arm) {}

    /** Those with the most decisions first. */
    static List<Cause> among(List<DecisionRow> recent, Experiment experiment, Standings standings, int metric) {
        boolean isAnyWithinBudget = Arrays.stream(standings.activeArms()).anyMatch(standings::isWithinBudget);
        Map<Route, List<DecisionRow>> byRoute = new HashMap<>();
        for (DecisionRow row : recent) {
            Kind kind = kindOf(row);
            // If no arm is within budget, a wider choice would not have helped.
            if (kind != null && (kind != Kind.ELIGIBLE_ARMS || isAnyWithinBudget)) {
                byRoute.computeIfAbsent(new Route(kind, row.choice().arm()), route -> new ArrayList<>())
                        .add(row);
            }
        }
        return byRoute.entrySet().stream()
                .filter(group -> wereOver(standings.goal().budget(metric), group.getValue(), metric))
                .map(group -> new Cause(
                        group.getKey().kind(),
                        experiment.armName(group.getKey().arm()),
                        group.getValue().size(),
                        recent.size(),
                        limitedArm(group.getKey(), experiment, standings)))
                .sorted(Comparator.comparingInt(Cause::decisions)
                        .reversed()
                        .thenComparing(Cause::kind)
                        .thenComparing(Cause::arm))
                .limit(MOST_NAMED)
                .toList();
    }

    String sentence() {
        return (limitedArm == null ? kind.inWords : "The limit on " + UserText.quoted(limitedArm)) + " sent "
                + decisions
                + " of the last " + outOf + " decisions to " + UserText.quoted(arm)
                + ", where they were over budget.";
    }

    /** Null for a decision that the learner was free to make. */
    private static @Nullable Kind kindOf(DecisionRow row) {
        Reason reason = row.choice().reason();
        Safeguard safeguard = row.choice().safeguard();
        if (reason == Reason.PINNED) {
            return Kind.PIN;
        }
        if (safeguard == Safeguard.BASELINE) {
            return Kind.BASELINE;
        }
        if (safeguard == Safeguard.LIMIT || safeguard == Safeguard.OVER_LIMIT) {
            return Kind.LIMIT;
        }
        if (safeguard == Safeguard.MIN_SHARE) {
            return Kind.MIN_SHARE;
        }
        if (reason == Reason.STICKY) {
            return Kind.STICKY;
        }
        return reason == Reason.LEAST_RISK && row.call().kind() == Call.Kind.RESTRICTED ? Kind.ELIGIBLE_ARMS : null;
    }

    private static boolean wereOver(Budget budget, List<DecisionRow> rows, int metric) {
        double[] values = rows.stream()
                .filter(row -> row.values().has(metric))
                .mapToDouble(row -> row.values().get(metric))
                .toArray();
        if (values.length < FEWEST_BAD_CALLS) {
            return false;
        }
        Discrete met = Discrete.of(values);
        double line = Math.min(budget.tailLine(met.mean()), met.quantile(1));
        return !budget.allows(budget.riskOf(met))
                && Arrays.stream(values).filter(value -> value >= line).count() >= FEWEST_BAD_CALLS;
    }

    /** The log does not say which arm was full. Only the best arm is sure to have lost calls by its limit. */
    private static @Nullable String limitedArm(Route route, Experiment experiment, Standings standings) {
        int best = standings.best(arm -> true);
        return route.kind() == Kind.LIMIT
                        && best >= 0
                        && hasACeiling(experiment.routing().limitOf(best))
                ? experiment.armName(best)
                : null;
    }

    private static boolean hasACeiling(Limit limit) {
        return limit.maxInFlight() != null || limit.maxRate() != null || limit.mostShare() < 1;
    }
}
