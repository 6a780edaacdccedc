package dev.tailbound.bandit.load;

import dev.tailbound.bandit.traffic.Traffic;

/**
 * One arm's decisions that still await a report. It changes with each report and hardly ever with a decision, so that a commit of
 * decisions writes nothing for it. A run is the arm's decisions between two of its reports.
 *
 * @param servedAtLastReport the arm's decisions until its last report
 * @param awaitedFromEarlier how many of those decisions are still awaited
 * @param silentSince the round in which the present run became too long, or 0
 */
public record Backlog(
        long lastReportRound,
        long servedAtLastReport,
        double awaitedFromEarlier,
        double longestUsualRun,
        long silentSince) {
    /** An arm is silent after this many times its longest usual run, since the next run may be somewhat longer by chance. */
    private static final double SILENT_RUNS = 3;

    /** This many more reports must be missing too, so that one small batch is no silence among callers who report at once. */
    private static final double SILENT_REPORTS = 10;

    public static Backlog startingAt(long round, long served) {
        return new Backlog(round, served, 0, 0, 0);
    }

    long run(long served) {
        return served - servedAtLastReport;
    }

    boolean isSilent(long served, double decisionsPerReport) {
        return run(served) > SILENT_RUNS * longestUsualRun + SILENT_REPORTS * decisionsPerReport;
    }

    Backlog withSilenceSince(long round) {
        return new Backlog(lastReportRound, servedAtLastReport, awaitedFromEarlier, longestUsualRun, round);
    }

    /** A silence raises the usual run only if an ordinary answer from before it ends it. A late failure does not. */
    Backlog afterReport(long round, long decidedIn, boolean isOrdinary, long served, double decisionsPerReport) {
        boolean endedNormally = silentSince == 0 || (isOrdinary && decidedIn <= silentSince);
        double longest = Math.max(
                longestUsualRun * fading(round, Traffic.LONG_MEMORY), endedNormally ? (double) run(served) : 0);
        double awaited = (awaitedFromEarlier + run(served)) * fading(round, Traffic.MEMORY) - decisionsPerReport;
        return new Backlog(round, served, Math.max(0, awaited), longest, 0);
    }

    Backlog afterCancellation(long decidedIn) {
        return decidedIn > lastReportRound
                ? new Backlog(lastReportRound, servedAtLastReport + 1, awaitedFromEarlier, longestUsualRun, silentSince)
                : awaitingFromEarlier(Math.max(0, awaitedFromEarlier - 1));
    }

    Backlog awaitingFromEarlier(double decisions) {
        return new Backlog(lastReportRound, servedAtLastReport, decisions, longestUsualRun, silentSince);
    }

    private double fading(long round, double halfLife) {
        return Math.exp((lastReportRound - round) * Math.log(2) / halfLife);
    }
}
