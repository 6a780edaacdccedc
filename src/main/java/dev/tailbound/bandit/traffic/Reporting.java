package dev.tailbound.bandit.traffic;

import java.nio.ByteBuffer;

/** How this experiment's callers report, on all arms together, so that their habits are not blamed on an arm. */
public final class Reporting {
    private static final double KEPT_PER_REPORT = 0.999;
    /** A longer stretch without an answer is an outage of the callers, not a habit. */
    private static final int LONGEST_GAP = 1000;

    private static final double GREATEST_STRIDE = 100;

    private long latestAnswered;
    private double roundsSpanned;
    private double answers;

    static Reporting read(ByteBuffer stored) {
        Reporting reporting = new Reporting();
        reporting.latestAnswered = stored.getLong();
        reporting.roundsSpanned = stored.getDouble();
        reporting.answers = stored.getDouble();
        return reporting;
    }

    void write(ByteBuffer stored) {
        stored.putLong(latestAnswered).putDouble(roundsSpanned).putDouble(answers);
    }

    void answer(long round) {
        long gap = latestAnswered == 0 ? 1 : Math.min(LONGEST_GAP, Math.max(0, round - latestAnswered));
        roundsSpanned = roundsSpanned * KEPT_PER_REPORT + gap;
        answers = answers * KEPT_PER_REPORT + 1;
        latestAnswered = Math.max(latestAnswered, round);
    }

    void cancel() {
        roundsSpanned--;
    }

    /** The last round that has a loss. */
    public long latestAnswered() {
        return latestAnswered;
    }

    /** Decisions for each report: 1 when all are reported, however late, and 10 when a tenth are. */
    public double stride() {
        return answers == 0 ? 1 : Math.min(GREATEST_STRIDE, Math.max(1, roundsSpanned / answers));
    }
}
