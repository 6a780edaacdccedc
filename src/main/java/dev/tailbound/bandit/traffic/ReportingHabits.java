package dev.tailbound.bandit.traffic;

/**
 * How an experiment's callers report, on all arms together, so that their habits are not blamed on an arm.
 *
 * @param lastReportRound the round in which a caller last reported, moved on by one for each cancellation since
 * @param longestWait the most rounds that have usually passed between two reports
 * @param latestAnswered the latest round whose decision has a loss
 * @param roundsSpanned how far that round has moved over the latest {@code answers} losses
 */
public record ReportingHabits(
        long lastReportRound, double longestWait, long latestAnswered, double roundsSpanned, double answers) {
    /** The share of reported calls is taken over about a thousand reports, which makes it good to a few percent. */
    private static final double KEPT_PER_REPORT = 0.999;

    /** A longer stretch without an answer is an outage of the callers, and not a habit. */
    private static final int LONGEST_GAP = 1000;

    /** Every patience grows with the decisions per report, and must stay finite when hardly anything is reported. */
    private static final double MOST_DECISIONS_PER_REPORT = 100;

    /** Reports are overdue only after this many rounds, so that one small batch raises no alarm. */
    private static final int LEAST_OVERDUE = 100;

    /** The decisions since the last report, if that is far more than usual; otherwise 0. */
    public long overdue(long round) {
        return round - lastReportRound > 3 * longestWait + LEAST_OVERDUE ? round - lastReportRound : 0;
    }

    /** It is 1 when all decisions are reported, however late, and 10 when a tenth are. */
    public double decisionsPerReport() {
        return answers == 0 ? 1 : Math.min(MOST_DECISIONS_PER_REPORT, Math.max(1, roundsSpanned / answers));
    }

    /** For any loss, also that of a timeout. */
    ReportingHabits afterLoss(long decidedIn) {
        long gap = latestAnswered == 0 ? 1 : Math.min(LONGEST_GAP, Math.max(0, decidedIn - latestAnswered));
        long latest = Math.max(latestAnswered, decidedIn);
        double spanned = roundsSpanned * KEPT_PER_REPORT + gap;
        return new ReportingHabits(lastReportRound, longestWait, latest, spanned, answers * KEPT_PER_REPORT + 1);
    }

    /** For a loss that a caller sent. The longest wait grows by steps, so one outage does not become the habit. */
    ReportingHabits afterReport(long round) {
        double wait = (double) Math.max(0, round - lastReportRound);
        double longest = Math.max(
                longestWait * Math.max(0, 1 - wait / Traffic.LONG_MEMORY),
                Math.min(wait, LONGEST_GAP + 2 * longestWait));
        return new ReportingHabits(round, longest, latestAnswered, roundsSpanned, answers);
    }

    ReportingHabits afterCancellation(long round) {
        return new ReportingHabits(
                Math.min(round, lastReportRound + 1), longestWait, latestAnswered, roundsSpanned - 1, answers);
    }
}
