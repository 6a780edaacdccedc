package dev.tailbound.client;

import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One call to an arm. Only the first of {@link #report}, {@link #fail}, {@link #abandon} and {@link #cancel} counts. */
public final class Call {
    private static final Duration LONGEST_REST = Duration.ofHours(1);

    private final String arm;
    private final @Nullable String decisionId;
    private final @Nullable String segment;
    private final Reporter reporter;
    private final long started;
    private final Map<String, Double> metrics = new ConcurrentHashMap<>();
    private final AtomicBoolean isOver = new AtomicBoolean();
    private volatile @Nullable Double loss;

    enum Ending {
        ANSWERED,
        FAILED,
        ABANDONED,
        CANCELLED
    }

    Call(String arm, @Nullable String decisionId, @Nullable String segment, Reporter reporter, double ageMillis) {
        this.arm = arm;
        this.decisionId = decisionId;
        this.segment = segment;
        this.reporter = reporter;
        this.started = System.nanoTime() - (long) (1e6 * ageMillis);
    }

    public String arm() {
        return arm;
    }

    /** Null for an arm that was chosen locally, or as a fallback. */
    public @Nullable String decisionId() {
        return decisionId;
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
    public String token() {
        return Http.JSON.writeValueAsString(Arrays.<@Nullable Object>asList(
                arm, decisionId, segment, System.currentTimeMillis() - elapsedMillis()));
    }

    public void report() {
        end(Ending.ANSWERED, null);
    }

    /** {@code retryAfter} is a 429's, or null. */
    public void fail(@Nullable Duration retryAfter) {
        end(
                Ending.FAILED,
                retryAfter == null || retryAfter.isNegative()
                        ? null
                        : retryAfter.compareTo(LONGEST_REST) > 0 ? LONGEST_REST : retryAfter);
    }

    /** The caller gave up, or a hedge won. */
    public void abandon() {
        end(Ending.ABANDONED, null);
    }

    /** The arm was not used, or what went wrong was not its fault. */
    public void cancel() {
        end(Ending.CANCELLED, null);
    }

    @Nullable
    String segment() {
        return segment;
    }

    private void end(Ending ending, @Nullable Duration retryAfter) {
        if (isOver.compareAndSet(false, true)) {
            reporter.report(this, ending, loss, Map.copyOf(metrics), retryAfter);
        }
    }
}
