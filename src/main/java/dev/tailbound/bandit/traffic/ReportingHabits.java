package dev.tailbound.bandit.traffic;

import java.nio.ByteBuffer;

/** How this experiment's callers report, on all arms together, so that their habits are not blamed on an arm. */
public final class ReportingHabits {
    private static final double KEPT_PER_REPORT = 0.999;
    /** A longer stretch without an answer is an outage of the callers, not a habit. */
    private static final int LONGEST_GAP = 1000;

    private static final double MOST_DECISIONS_PER_REPORT = 100;
    private static final double WAIT_MEMORY = 50_000;
    private static final int LEAST_OVERDUE = 100;

    private long latestAnswered;
    private double roundsSpanned;
    private double answers;

    /** Decisions, less cancellations, when the last report came; and the most that have usually passed between two. */
    private long heardAt;

    private double longestWait;

    ReportingHabits(long heardAt) {
        this.heardAt = heardAt;
    }

    static ReportingHabits read(ByteBuffer stored) {
        ReportingHabits reporting = new ReportingHabits(stored.getLong());
        reporting.longestWait = stored.getDouble();
        reporting.latestAnswered = stored.getLong();
        reporting.roundsSpanned = stored.getDouble();
        reporting.answers = stored.getDouble();
        return reporting;
    }

    void write(ByteBuffer stored) {
        stored.putLong(heardAt)
                .putDouble(longestWait)
                .putLong(latestAnswered)
                .putDouble(roundsSpanned)
                .putDouble(answers);
    }

    void answer(long round) {
        long gap = latestAnswered == 0 ? 1 : Math.min(LONGEST_GAP, Math.max(0, round - latestAnswered));
        roundsSpanned = roundsSpanned * KEPT_PER_REPORT + gap;
        answers = answers * KEPT_PER_REPORT + 1;
        latestAnswered = Math.max(latestAnswered, round);
    }

    /** A report by a caller, which a timeout is not. One outage of the callers does not become their habit. */
    void hear(long rounds) {
        long wait = Math.max(0, rounds - heardAt);
        longestWait = Math.max(
                longestWait * Math.max(0, 1 - wait / WAIT_MEMORY),
                Math.min((double) wait, LONGEST_GAP + 2 * longestWait));
        heardAt = rounds;
    }

    void cancel(long rounds) {
        roundsSpanned--;
        heardAt = Math.min(rounds, heardAt + 1);
    }

    /** The decisions since the last report, if that is far more than usual; otherwise 0. */
    public long overdue(long rounds) {
        return rounds - heardAt > 3 * longestWait + LEAST_OVERDUE ? rounds - heardAt : 0;
    }

    /** The last round that has a loss. */
    public long latestAnswered() {
        return latestAnswered;
    }

    /** Decisions for each report: 1 when all are reported, however late, and 10 when a tenth are. */
    public double decisionsPerReport() {
        return answers == 0 ? 1 : Math.min(MOST_DECISIONS_PER_REPORT, Math.max(1, roundsSpanned / answers));
    }
}
