package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.traffic.ReportingHabits;
import java.nio.ByteBuffer;

/**
 * One arm's decisions that have had no answer. It changes when a loss arrives and hardly ever with a decision, so that a
 * commit of decisions writes nothing for it.
 */
final class Backlog {
    private static final double SILENT_RUNS = 3;
    private static final double SILENT_REPORTS = 10;
    /** Half-lives in rounds: of the hope for a report, and of the memory of one unusually long run. */
    private static final double OUTSTANDING_HALF_LIFE = 5000;

    private static final double RUN_HALF_LIFE = 50_000;

    /** The round of its last report, its decisions until then, and how many of those are still awaited. */
    private long heardAt;

    private long servedWhenHeard;
    private double unansweredEarlier;
    private double longestUsualRun;
    /** The round in which the present run became too long, or 0. */
    private long silentSince;

    Backlog(long round, long served) {
        heardAt = round;
        servedWhenHeard = served;
    }

    static Backlog read(ByteBuffer stored) {
        Backlog backlog = new Backlog(stored.getLong(), stored.getLong());
        backlog.unansweredEarlier = stored.getDouble();
        backlog.longestUsualRun = stored.getDouble();
        backlog.silentSince = stored.getLong();
        return backlog;
    }

    void write(ByteBuffer stored) {
        stored.putLong(heardAt)
                .putLong(servedWhenHeard)
                .putDouble(unansweredEarlier)
                .putDouble(longestUsualRun)
                .putLong(silentSince);
    }

    long heardAt() {
        return heardAt;
    }

    /** The decisions since its last report. */
    long run(long served) {
        return served - servedWhenHeard;
    }

    /** The reports that are still to be expected. */
    double outstanding(long served, ReportingHabits reporting) {
        return (unansweredEarlier + run(served)) / reporting.decisionsPerReport();
    }

    boolean isSilent(long served, ReportingHabits reporting) {
        return run(served) > SILENT_RUNS * longestUsualRun + SILENT_REPORTS * reporting.decisionsPerReport();
    }

    /** Whether a later decision has been answered meanwhile, so that the silence is the arm's and not the callers'. */
    boolean isHung(long served, ReportingHabits reporting) {
        return silentSince > 0 && reporting.latestAnswered() > silentSince && isSilent(served, reporting);
    }

    /** Returns whether that changed anything. */
    boolean noteDecision(long round, long served, ReportingHabits reporting) {
        if (isSilent(served, reporting) == (silentSince > 0)) {
            return false;
        }
        silentSince = silentSince > 0 ? 0 : round;
        return true;
    }

    /** A failure is not ordinary: its lateness is no habit to get used to. */
    void noteReport(long round, long decidedIn, boolean isOrdinary, long served, ReportingHabits reporting) {
        boolean endedNormally = silentSince == 0 || (isOrdinary && decidedIn <= silentSince);
        longestUsualRun =
                Math.max(longestUsualRun * fading(round, RUN_HALF_LIFE), endedNormally ? (double) run(served) : 0);
        // Once a call from after the silence is answered, those that were swallowed by it are not waited for.
        unansweredEarlier = silentSince > 0 && decidedIn > silentSince
                ? 0
                : Math.max(
                        0,
                        (unansweredEarlier + run(served)) * fading(round, OUTSTANDING_HALF_LIFE)
                                - reporting.decisionsPerReport());
        heardAt = round;
        servedWhenHeard = served;
        silentSince = 0;
    }

    void noteCancellation(long decidedIn) {
        if (decidedIn > heardAt) {
            servedWhenHeard++;
        } else {
            unansweredEarlier = Math.max(0, unansweredEarlier - 1);
        }
    }

    void stopAwaiting() {
        unansweredEarlier = 0;
    }

    private double fading(long round, double halfLife) {
        return Math.exp((heardAt - round) * Math.log(2) / halfLife);
    }
}
