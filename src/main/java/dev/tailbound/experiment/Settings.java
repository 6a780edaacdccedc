package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.database.StoredFormat;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How an experiment learns and serves. The policy, the measure and {@code sticky} are fixed for life.
 *
 * @param values by the name of their {@link Setting}
 */
public record Settings(Policy policy, Measure measure, boolean sticky, Criteria criteria, Map<String, Object> values) {
    public <T> @Nullable T get(Setting<T> setting) {
        return setting.type().cast(values.get(setting.name()));
    }

    <T> Settings with(Setting<T> setting, @Nullable T value) {
        Map<String, Object> changed = new HashMap<>(values);
        changed.compute(setting.name(), (name, before) -> value);
        return new Settings(policy, measure, sticky, criteria, changed);
    }

    /** The least that a replica must know to serve it. */
    int format() {
        return Setting.ALL.stream()
                .filter(setting -> !values.getOrDefault(setting.name(), false).equals(false))
                .mapToInt(Setting::format)
                .reduce(criteria.equals(Criteria.PLAIN) ? StoredFormat.FIRST : StoredFormat.METRICS, Math::max);
    }

    public @Nullable Double halfLife() {
        return get(Setting.HALF_LIFE);
    }

    public double halfLifeOrInfinity() {
        return requireNonNullElse(halfLife(), Double.POSITIVE_INFINITY);
    }

    public @Nullable LossTimeout timeout() {
        Duration after = get(Setting.LOSS_TIMEOUT);
        return after == null ? null : new LossTimeout(after, requireNonNull(get(Setting.TIMEOUT_LOSS)));
    }

    public LossRange lossRange() {
        return requireNonNullElse(get(Setting.LOSS_RANGE), LossRange.ANY);
    }

    public boolean stickyFailover() {
        return Boolean.TRUE.equals(get(Setting.STICKY_FAILOVER));
    }

    public boolean safeguards() {
        return Boolean.TRUE.equals(get(Setting.SAFEGUARDS));
    }

    /** Refuses limits and a baseline that do not fit these arms. */
    void checkAgainst(Collection<String> active, Predicate<String> isArm) {
        Limits limits = get(Setting.LIMITS);
        if (limits != null) {
            limits.check(active, isArm);
            limits.checkTimeout(timeout() != null);
        }
        FixedSplit baseline = get(Setting.BASELINE);
        if (baseline != null) {
            baseline.check(active, isArm);
        }
    }
}
