package dev.tailbound.traffic;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.platform.text.WireName;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What callers met, step by step. A call belongs to the step in which it was decided. */
record TrafficOverTime(boolean sampled, Duration step, List<Step> steps) {
    /** With fewer, no loss would lie above the p95. */
    private static final int FEWEST_FOR_A_P95 = 20;

    record Step(
            Instant at,
            long decisions,
            long losses,
            @Nullable Double mean,
            @Nullable Double p95,
            @Nullable Double risk,
            @Nullable Double failureRate,
            @Nullable Double timeoutRate,
            List<Arm> arms) {

        /** Each row stands for {@code weight} decisions. */
        static Step of(Experiment experiment, Instant at, Collection<DecisionRow> rows, double weight) {
            Calls all = Calls.of(rows, weight);
            Discrete losses = all.losses();
            Map<Integer, List<DecisionRow>> byArm =
                    rows.stream().collect(groupingBy(row -> row.choice().arm(), TreeMap::new, toList()));
            return new Step(
                    at,
                    all.count(row -> true),
                    all.count(row -> row.loss() != null),
                    all.mean(),
                    all.p95(),
                    losses == null ? null : experiment.budget().riskOf(losses),
                    all.shareOfLosses(DecisionRow::failed),
                    all.shareOfLosses(DecisionRow::timedOut),
                    byArm.entrySet().stream()
                            .map(own -> Arm.of(experiment.armName(own.getKey()), Calls.of(own.getValue(), weight)))
                            .toList());
        }
    }

    record Arm(
            String key,
            long decisions,
            @Nullable Double mean,
            @Nullable Double p95,
            @Nullable Double failureRate,
            Map<String, Long> safeguards) {

        private static Arm of(String key, Calls calls) {
            Map<String, Long> safeguards = new LinkedHashMap<>();
            for (Safeguard safeguard : Safeguard.values()) {
                safeguards.put(
                        WireName.of(safeguard), calls.count(row -> row.choice().safeguard() == safeguard));
            }
            return new Arm(
                    key,
                    calls.count(row -> true),
                    calls.mean(),
                    calls.p95(),
                    calls.shareOfLosses(DecisionRow::failed),
                    safeguards);
        }
    }

    /** The losses are null if none of the calls has one. */
    private record Calls(
            Collection<DecisionRow> rows,
            double weight,
            @Nullable Discrete losses) {

        static Calls of(Collection<DecisionRow> rows, double weight) {
            double[] losses = rows.stream()
                    .map(DecisionRow::loss)
                    .filter(Objects::nonNull)
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            return new Calls(rows, weight, losses.length == 0 ? null : Discrete.of(losses));
        }

        long count(Predicate<DecisionRow> included) {
            return Math.round(weight * rows.stream().filter(included).count());
        }

        @Nullable
        Double mean() {
            return losses == null ? null : losses.mean();
        }

        @Nullable
        Double p95() {
            return losses == null || losses.totalWeight() < FEWEST_FOR_A_P95 ? null : losses.quantile(0.95);
        }

        @Nullable
        Double shareOfLosses(Predicate<DecisionRow> included) {
            return losses == null ? null : rows.stream().filter(included).count() / losses.totalWeight();
        }
    }
}
