package dev.tailbound.bandit.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What was served, and what came of it. The counts are never forgotten. */
public final class Traffic {
    /**
     * The rounds that count as "lately", and the half-life of whatever the safeguards forget. They hold enough calls to show a rare
     * event several times, and still pass within a minute at 100 calls a second.
     */
    public static final int MEMORY = 5000;

    /** The same for how long callers usually take to report. That is a habit, and must outlast many incidents. */
    public static final int LONG_MEMORY = 10 * MEMORY;

    private final long[] served;
    private final long[] reported;
    private final long[] timedOut;
    private final long[] imported;
    private final long[] cancelled;
    private final Evidence incurred;
    private final List<RecentLosses> recent;
    private ReportingHabits reporting;
    private long rounds;
    private @Nullable Boolean lastDraw;

    /**
     * One arm's counts.
     *
     * @param losses those of its decisions, the timed-out ones included
     * @param imported losses that belong to no decision
     */
    public record Counts(long decisions, long losses, long timedOut, long imported, long cancelled) {
        public static final Counts NONE = new Counts(0, 0, 0, 0, 0);

        public long pending() {
            return decisions - losses - cancelled;
        }
    }

    public Traffic(int arms) {
        this(Collections.nCopies(arms, Counts.NONE), new Evidence(), null, null, List.of());
    }

    /** Without stored habits, callers are taken to have reported in order. */
    public Traffic(
            List<Counts> arms,
            Evidence incurred,
            @Nullable Boolean lastDraw,
            @Nullable ReportingHabits reporting,
            List<RecentLosses> recent) {
        this.served = arms.stream().mapToLong(Counts::decisions).toArray();
        this.reported = arms.stream().mapToLong(Counts::losses).toArray();
        this.timedOut = arms.stream().mapToLong(Counts::timedOut).toArray();
        this.imported = arms.stream().mapToLong(Counts::imported).toArray();
        this.cancelled = arms.stream().mapToLong(Counts::cancelled).toArray();
        this.incurred = incurred;
        long answered =
                arms.stream().mapToLong(arm -> arm.decisions() - arm.pending()).sum();
        this.reporting = requireNonNullElse(reporting, new ReportingHabits(answered, 0, 0, 0, 0));
        this.recent = new ArrayList<>(recent);
        this.rounds = Arrays.stream(served).sum();
        this.lastDraw = lastDraw;
    }

    public long rounds() {
        return rounds;
    }

    /** Whether that round is within the {@link #MEMORY}. Round 0 stands for never. */
    public boolean isLately(long round) {
        return round > 0 && rounds - round < MEMORY;
    }

    public Counts of(int arm) {
        return new Counts(served[arm], reported[arm], timedOut[arm], imported[arm], cancelled[arm]);
    }

    public Counts total() {
        return new Counts(rounds, incurred.seen(), sum(timedOut), sum(imported), sum(cancelled));
    }

    /** The decisions so far, by arm. Every decision reads it, so it is no copy: do not change it. */
    public long[] served() {
        return served;
    }

    /** The losses of all decisions, with nothing imported. */
    public Evidence incurred() {
        return incurred;
    }

    public RecentLosses recent(int metric) {
        return metric < recent.size() ? recent.get(metric) : new RecentLosses();
    }

    public ReportingHabits reporting() {
        return reporting;
    }

    /** By metric, as far as any has had a value. */
    public List<RecentLosses> recent() {
        return Collections.unmodifiableList(recent);
    }

    /** Whether the latest draw over all active arms had one within budget. The status shows it under this name. */
    public @Nullable Boolean lastDraw() {
        return lastDraw;
    }

    public void serve(int arm) {
        served[arm]++;
        rounds++;
    }

    public void noteDraw(Reason reason) {
        if (reason == Reason.WITHIN_BUDGET || reason == Reason.LEAST_RISK) {
            lastDraw = reason == Reason.WITHIN_BUDGET;
        }
    }

    public void settle(Call call, Outcome outcome, boolean countsAsRecent) {
        reported[call.arm()]++;
        timedOut[call.arm()] += outcome.timedOut() ? 1 : 0;
        incurred.add(outcome.loss());
        reporting = reporting.afterLoss(call.round());
        if (!outcome.timedOut()) {
            reporting = reporting.afterReport(rounds);
        }
        if (countsAsRecent) {
            noteRecent(outcome.values());
        }
    }

    private void noteRecent(Values values) {
        for (int metric = 0; metric < values.size(); metric++) {
            if (metric == recent.size()) {
                recent.add(new RecentLosses());
            }
            if (values.has(metric)) {
                recent.get(metric).add(values.get(metric));
            }
        }
    }

    public void cancel(int arm) {
        cancelled[arm]++;
        reporting = reporting.afterCancellation(rounds);
    }

    public void addImported(int arm, long losses) {
        imported[arm] += losses;
    }

    private static long sum(long[] byArm) {
        return Arrays.stream(byArm).sum();
    }
}
