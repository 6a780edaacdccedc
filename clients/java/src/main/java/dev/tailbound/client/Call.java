package dev.tailbound.client;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One call to an arm. Only the first of {@link #report}, {@link #fail}, {@link #abandon} and {@link #cancel} counts. */
public final class Call implements AutoCloseable {
    private static final Duration LONGEST_REST = Duration.ofHours(1);

    private final Decision decision;
    private final @Nullable String segment;
    private final Reporter reporter;
    private final long started;
    private final Map<String, Double> metrics = new ConcurrentHashMap<>();
    private final AtomicBoolean isOver = new AtomicBoolean();
    private volatile @Nullable Double loss;

    /** The start in milliseconds, once there is a token. Random decimals make it the call's name too. */
    private volatile @Nullable BigDecimal stamp;

    Call(Decision decision, @Nullable String segment, Reporter reporter) {
        this(decision, segment, reporter, null);
    }

    private Call(Decision decision, @Nullable String segment, Reporter reporter, @Nullable BigDecimal stamp) {
        this.decision = decision;
        this.segment = segment;
        this.reporter = reporter;
        this.stamp = stamp;
        double ageMillis = stamp == null ? 0 : Math.max(0, System.currentTimeMillis() - stamp.doubleValue());
        this.started = System.nanoTime() - (long) (1e6 * ageMillis);
    }

    static Call resumed(String token, Reporter reporter) {
        List<Json> parts = Json.parse(token).items();
        if (parts.size() == 4
                && parts.get(0).value() instanceof String arm
                && parts.get(3).value() instanceof BigDecimal stamp) {
            return new Call(Decision.of(arm, parts.get(1).text()), parts.get(2).text(), reporter, stamp);
        }
        throw new IllegalArgumentException("this is not the token of a call");
    }

    public String arm() {
        return decision.arm();
    }

    /** Null for an arm that was chosen locally. */
    public @Nullable String decisionId() {
        return decision.id();
    }

    /** The decision's, such as {@code over-limit}; or null. */
    public @Nullable String safeguard() {
        return decision.safeguard();
    }

    /** Reports this in place of the milliseconds since the choice. */
    public void setLoss(double value) {
        loss = value;
    }

    public void setMetric(String name, double value) {
        metrics.put(name, value);
    }

    public double elapsedMillis() {
        return (System.nanoTime() - started) / 1e6;
    }

    /** With this, {@link Experiment#resume} ends the call in another process. */
    public synchronized String token() {
        if (stamp == null) {
            long decimals = UUID.randomUUID().getLeastSignificantBits() & Long.MAX_VALUE;
            stamp = new BigDecimal(Math.round(System.currentTimeMillis() - elapsedMillis()) + "." + decimals);
        }
        return Json.write(Arrays.<@Nullable Object>asList(arm(), decisionId(), segment, stamp));
    }

    public void report() {
        end(Report.Outcome.SUCCEEDED, null);
    }

    /** {@code retryAfter} is a 429's, or null. */
    public void fail(@Nullable Duration retryAfter) {
        end(
                Report.Outcome.FAILED,
                retryAfter == null || retryAfter.isNegative()
                        ? null
                        : retryAfter.compareTo(LONGEST_REST) > 0 ? LONGEST_REST : retryAfter);
    }

    /** The caller gave up, or a hedge won. */
    public void abandon() {
        end(Report.Outcome.ABANDONED, null);
    }

    /** The arm was not used, or what went wrong was not its fault. */
    public void cancel() {
        end(Report.Outcome.CANCELLED, null);
    }

    /** A call that has not ended by now has failed, or is abandoned if the thread is interrupted. */
    @Override
    public void close() {
        end(Thread.currentThread().isInterrupted() ? Report.Outcome.ABANDONED : Report.Outcome.FAILED, null);
    }

    /** The idempotency key of a call that may be resumed more than once. */
    @Nullable
    String key() {
        BigDecimal name = stamp;
        return name == null ? null : "call-" + name;
    }

    boolean isOver() {
        return isOver.get();
    }

    private void end(Report.Outcome outcome, @Nullable Duration retryAfter) {
        if (isOver.compareAndSet(false, true)) {
            reporter.send(this, new Report(arm(), outcome, segment, loss, Map.copyOf(metrics), retryAfter));
        }
    }
}
