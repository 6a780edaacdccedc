package dev.tailbound.bandit.load;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;

/**
 * One arm's calls that are under way: its pending decisions, less those that will never be reported. Ages are in rounds.
 * Most decisions change nothing here, so that their commit has nothing to write.
 */
final class InFlight {
    /** Pending decisions are counted in groups by age. This many groups keep the note small, and their ages good enough. */
    private static final int MOST_COHORTS = 10;

    /** A call is given up once calls that are younger by this many longest delays, and rounds, have been answered. Few come so late. */
    private static final double PATIENCE = 4;

    private static final int LEAST_PATIENCE = 200;

    /** An arm that reports nothing at all may hang. Its calls count as load for so many more rounds. */
    private static final int PATIENCE_WITHOUT_REPORTS = 1000;

    /** The usual delay follows the load, so it averages few calls. The share that is never reported is a habit, and averages many. */
    private static final double REMEMBERED_DELAYS = 16;

    private static final double REMEMBERED_ENDINGS = 500;

    /** Oldest first, and none is empty. */
    private List<Cohort> cohorts = new ArrayList<>();

    /** Decisions after this round, and beyond this many, are in no cohort yet. */
    private long closedAt;

    private long closedWith;

    private boolean isStarted;
    private double usualDelay;
    private double longestDelay;
    private double unreportedShare;

    /** The pending decisions of these rounds. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Cohort(long first, long last, long pending) {}

    /** {@code latestAnswered} is the last round, on any arm, that has a loss. An arm that gets no report must not stay loaded for good. */
    int count(long round, long served, long latestAnswered) {
        long longAgo = latestAnswered - PATIENCE_WITHOUT_REPORTS;
        Cohort open = open(round, served);
        double count = isGivenUp(open, longAgo) ? 0 : underWay(open, round, usualDelay);
        for (Cohort cohort : cohorts) {
            count += isGivenUp(cohort, longAgo) ? 0 : underWay(cohort, round, usualDelay);
        }
        return (int) Math.round(count);
    }

    /** Those of the closed cohorts that were decided in these rounds, if each cohort's are spread evenly. It errs on the high side. */
    double countBetween(long first, long last, long round) {
        double count = 0;
        for (Cohort cohort : cohorts) {
            double overlap = Math.min(last, cohort.last()) - Math.max(first, cohort.first()) + 1.0;
            if (overlap > 0) {
                count += underWay(cohort, round, longestDelay) * overlap / (cohort.last() - cohort.first() + 1);
            }
        }
        return count;
    }

    /** To be called before a decision, so that it does not join a cohort of much older ones. Returns whether anything changed. */
    boolean catchUp(long round, long served) {
        if (!isStarted) {
            // What was decided before is not known to be under way.
            isStarted = true;
            closedAt = round;
            closedWith = served;
            return true;
        }
        boolean isDue = round - closedAt > longestOpen();
        if (isDue) {
            close(round, served);
        }
        return isDue;
    }

    /** The call was answered, or timed out. */
    void end(long decidedIn, long round, long served, long latestAnswered) {
        longestDelay = Math.max(
                (double) (round - decidedIn), longestDelay * Math.pow(2, (double) (closedAt - round) / Traffic.MEMORY));
        boolean wasGivenUp = !remove(decidedIn, round, served);
        usualDelay += (round - decidedIn - usualDelay) / (usualDelay == 0 ? 1 : REMEMBERED_DELAYS);
        unreportedShare = Math.max(0, unreportedShare - ((wasGivenUp ? 1 : 0) + unreportedShare) / REMEMBERED_ENDINGS);
        while (!cohorts.isEmpty() && isGivenUp(cohorts.get(0), latestAnswered)) {
            double givenUp = (double) cohorts.remove(0).pending();
            unreportedShare = 1 - (1 - unreportedShare) * Math.pow(1 - 1 / REMEMBERED_ENDINGS, givenUp);
        }
    }

    /** Returns false for a call that was no longer counted. */
    boolean remove(long decidedIn, long round, long served) {
        close(round, served);
        for (int i = 0; i < cohorts.size(); i++) {
            Cohort cohort = cohorts.get(i);
            if (cohort.first() <= decidedIn && decidedIn <= cohort.last()) {
                cohorts.set(i, new Cohort(cohort.first(), cohort.last(), cohort.pending() - 1));
                cohorts.removeIf(each -> each.pending() == 0);
                return true;
            }
        }
        return false;
    }

    /** The rounds until a cohort is closed. */
    private long longestOpen() {
        return LEAST_PATIENCE / 2 + (long) usualDelay;
    }

    /** The decisions that are in no closed cohort. They end early if the arm went idle, since a later one would have closed them. */
    private Cohort open(long round, long served) {
        return new Cohort(closedAt + 1, Math.min(round, closedAt + 1 + longestOpen()), served - closedWith);
    }

    private boolean isGivenUp(Cohort cohort, long latestAnswered) {
        return latestAnswered - cohort.last() > PATIENCE * longestDelay + LEAST_PATIENCE;
    }

    /** By Bayes' rule. A call that has no report is still running, or it is one that gets none. */
    private double underWay(Cohort cohort, long round, double delay) {
        if (unreportedShare == 0) {
            return (double) cohort.pending();
        }
        double running = Math.exp(-Math.max(0, round - (cohort.first() + cohort.last()) / 2.0) / (delay + 1));
        return cohort.pending() * running / (running * (1 - unreportedShare) + unreportedShare);
    }

    private void close(long round, long served) {
        if (served - closedWith > 2 * longestOpen()) {
            // So many can only have been decided while the safeguards were off, and who knows which of them have ended.
            cohorts.clear();
        } else if (served > closedWith) {
            cohorts.add(open(round, served));
        }
        closedAt = round;
        closedWith = served;
        if (cohorts.size() > MOST_COHORTS) {
            int older = 0;
            for (int i = 1; i < cohorts.size() - 1; i++) {
                older = ageFactor(i, round) < ageFactor(older, round) ? i : older;
            }
            Cohort newer = cohorts.remove(older + 1);
            Cohort kept = cohorts.get(older);
            cohorts.set(older, new Cohort(kept.first(), newer.last(), kept.pending() + newer.pending()));
        }
    }

    /** By what factor the ages in this cohort and the next one differ. The two with the least are joined. */
    private double ageFactor(int older, long round) {
        return (round - cohorts.get(older).first() + 1.0)
                / (round - cohorts.get(older + 1).last() + 1.0);
    }
}
