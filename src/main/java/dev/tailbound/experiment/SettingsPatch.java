package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that a PATCH can change, as a request gives them. Creation applies the same to the defaults. */
record SettingsPatch(
        Edit<Double> halfLife,
        Edit<Duration> lossTimeout,
        Edit<Double> timeoutLoss,
        Edit<Double> lossMin,
        Edit<Double> lossMax,
        @Nullable Boolean stickyFailover,
        @Nullable Boolean safeguards,
        CriteriaPatch criteria,
        Edit<String> unit,
        Edit<String> description) {
    static final List<String> FIELDS = List.of(
            "halfLife",
            "lossTimeout",
            "timeoutLoss",
            "lossRange",
            "stickyFailover",
            "safeguards",
            "budgets",
            "tauBySegment",
            "timeoutMetrics",
            "unit",
            "description");

    private static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(1);
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(3650);

    static SettingsPatch read(Field body) {
        return new SettingsPatch(
                Edit.read(body.get("halfLife"), field -> field.number(1e-3, 1e15)),
                Edit.read(body.get("lossTimeout"), SettingsPatch::duration),
                Edit.read(body.get("timeoutLoss"), Field::loss),
                end(body.get("lossRange"), "min"),
                end(body.get("lossRange"), "max"),
                body.get("stickyFailover").optional(Field::bool),
                body.get("safeguards").optional(Field::bool),
                CriteriaPatch.read(body),
                Edit.read(body.get("unit"), field -> field.text(32)),
                Edit.read(body.get("description"), field -> field.text(1000)));
    }

    Settings applyTo(Settings before) {
        Double min = lossMin.applyTo(before.lossRange().min());
        Double max = lossMax.applyTo(before.lossRange().max());
        if (min != null && max != null && min > max) {
            throw Problem.invalidField("/lossRange", "has a min above its max");
        }
        LossRange range = new LossRange(min, max);
        LossTimeout timeout = timeout(before.timeout(), range);
        return new Settings(
                before.policy(),
                before.measure(),
                halfLife.applyTo(before.halfLife()),
                timeout,
                range,
                before.sticky(),
                requireNonNullElse(stickyFailover, before.stickyFailover()),
                requireNonNullElse(safeguards, before.safeguards()),
                criteria.applyTo(before.criteria(), timeout != null),
                new Labels(
                        unit.applyTo(before.labels().unit()),
                        description.applyTo(before.labels().description())));
    }

    /** Removing the timeout removes its loss too. */
    private @Nullable LossTimeout timeout(@Nullable LossTimeout before, LossRange range) {
        Duration after = lossTimeout.applyTo(before == null ? null : before.after());
        Double loss = timeoutLoss.applyTo(before == null || after == null ? null : before.loss());
        if (after == null && loss == null) {
            return null;
        }
        if (after == null || loss == null) {
            throw Problem.invalidField(
                    after == null ? "/lossTimeout" : "/timeoutLoss",
                    "is required: lossTimeout and timeoutLoss go together");
        }
        if (!range.contains(loss)) {
            throw Problem.invalidField("/timeoutLoss", "must lie within lossRange");
        }
        return new LossTimeout(after, loss);
    }

    private static Edit<Double> end(Field range, String name) {
        return Edit.read(range.isPresent() ? range.object("min", "max").get(name) : range, Field::loss);
    }

    private static Duration duration(Field field) {
        Duration duration;
        try {
            duration = Duration.parse(field.text(64));
        } catch (DateTimeParseException e) {
            throw field.invalid("must be an ISO 8601 duration in days or less, such as PT30S or P2D");
        }
        if (duration.compareTo(SHORTEST_TIMEOUT) < 0 || duration.compareTo(LONGEST_TIMEOUT) > 0) {
            throw field.invalid("must be from PT0.001S to P3650D");
        }
        return duration.truncatedTo(ChronoUnit.MILLIS);
    }
}
