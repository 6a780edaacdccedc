package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a caller says of one call, in a report or an observation.
 *
 * @param pointer of its object, for refusals
 * @param failed null if it was not said
 */
public record Reported(
        String pointer,
        @Nullable Double loss,
        Map<String, Double> metrics,
        @Nullable Boolean failed,
        @Nullable Double retryAfter,
        boolean abandoned) {
    public static final List<String> FIELDS = List.of("loss", "metrics", "failed", "retryAfter", "abandoned");

    private static final double LONGEST_REST = 3600;

    public static Reported read(Field call, String pointer) {
        Boolean failed = call.get("failed").optional(Field::bool);
        boolean hasFailed = Boolean.TRUE.equals(failed);
        boolean abandoned = call.get("abandoned").orElse(false, Field::bool);
        if (call.get("retryAfter").isPresent() && !hasFailed) {
            throw call.get("retryAfter").invalid("goes only with failed: true");
        }
        if (abandoned && hasFailed) {
            throw call.get("abandoned").invalid("cannot go with failed: true. Say which of the two happened");
        }
        Field given = call.get("loss");
        Double loss = hasFailed ? given.optional(Field::loss) : (Double) given.loss();
        Map<String, Double> metrics = Aim.readValues(call.get("metrics"));
        Double retryAfter = call.get("retryAfter").optional(field -> field.number(0, LONGEST_REST));
        return new Reported(pointer, loss, metrics, failed, retryAfter, abandoned);
    }

    /**
     * Refuses what the experiment does not accept.
     *
     * @param saysWhenItFails whether a call that is not said to have failed is known to have worked
     */
    public Outcome outcome(Experiment experiment, @Nullable String segment, boolean saysWhenItFails) {
        boolean hasFailed = Boolean.TRUE.equals(failed);
        double counted = hasFailed
                ? Math.max(
                        requireNonNullElse(loss, Double.NEGATIVE_INFINITY),
                        experiment.failureLoss(segment, pointer + "/failed"))
                : requireNonNull(loss);
        LossRange range = experiment.settings().lossRange();
        if (!range.contains(counted)) {
            throw pointer.isEmpty()
                    ? Problem.at("/loss", "The loss " + range.complaint(counted) + ".")
                    : Problem.invalidField(pointer + "/loss", "of " + range.complaint(counted));
        }
        Map<String, Double> named = metrics;
        if (experiment.aim().errorMetric() > 0
                && !metrics.containsKey(Aim.ERROR)
                && !abandoned
                && (failed != null || saysWhenItFails)) {
            named = new TreeMap<>(metrics);
            named.put(Aim.ERROR, hasFailed ? 1.0 : 0.0);
        }
        return new Outcome(
                experiment.aim().values(counted, named, pointer + "/metrics"),
                hasFailed ? Outcome.Ending.FAILED : abandoned ? Outcome.Ending.ABANDONED : Outcome.Ending.ANSWERED,
                retryAfter);
    }

    /** Whether it could have led to this outcome. What the experiment adds to a report may have changed since. */
    public boolean isRepeatOf(Outcome earlier, Aim aim) {
        Map<String, Double> stored = new HashMap<>(aim.named(earlier.values()));
        Map<String, Double> sent = new HashMap<>(aim.named(aim.values(0, metrics, pointer + "/metrics")));
        if (!sent.containsKey(Aim.ERROR)) {
            stored.remove(Aim.ERROR, earlier.failed() ? 1.0 : 0.0);
        }
        return earlier.failed() == Boolean.TRUE.equals(failed)
                && (earlier.ending() == Outcome.Ending.ABANDONED) == abandoned
                && Objects.equals(earlier.retryAfter(), retryAfter)
                && stored.equals(sent)
                && (loss == null || loss == earlier.loss() || (earlier.failed() && loss < earlier.loss()));
    }

    public boolean isPlain() {
        return failed == null && !abandoned;
    }
}
