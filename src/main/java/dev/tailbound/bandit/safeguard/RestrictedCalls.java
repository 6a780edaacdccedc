package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares an arm's calls that not every arm could have taken with those that were open to all. If only this arm can take
 * the long calls, it must not look slow for that.
 */
public final class RestrictedCalls {
    public static final Notes.Tag<RestrictedCalls> NOTE =
            new Notes.Tag<>("restricted", RestrictedCalls.class, RestrictedCalls::new);

    /** In standard errors: the gap at which the two kinds are told apart, and the far smaller one at which they are alike again. */
    private static final double UNLIKE = 5;

    private static final double ALIKE = 2;

    /** Fewer calls of a kind have no spread to judge a gap by. */
    private static final int FEWEST = 3;

    /** After this many rounds without an open call, the restricted ones are all that there is to go by. */
    private static final int OPEN_PATIENCE = 4 * Traffic.MEMORY;

    /** Both by metric. */
    private List<Sketch> restricted = new ArrayList<>();

    private List<Sketch> open = new ArrayList<>();
    private long openHeardAt;
    private long setAsideAt;
    private boolean areUnlike;

    /** Returns whether the kinds have just been told apart. Only an open call that looks ordinary can show that, so an outage cannot. */
    public boolean add(boolean isRestricted, long round, Values values) {
        boolean isApart = false;
        boolean isShown = false;
        for (int metric = 0; metric < values.size(); metric++) {
            if (metric == open.size()) {
                open.add(new Sketch());
                restricted.add(new Sketch());
            }
            if (values.has(metric)) {
                (isRestricted ? restricted : open).get(metric).add(values.get(metric));
            }
            Moments usual = open.get(metric).moments();
            Moments other = restricted.get(metric).moments();
            double gap =
                    Math.min(usual.weight(), other.weight()) < FEWEST ? 0 : Math.abs(other.standardErrorsAbove(usual));
            isApart |= gap > ALIKE;
            isShown |= !isRestricted
                    && values.has(metric)
                    && gap > UNLIKE
                    && Math.abs(values.get(metric) - usual.mean()) < Math.abs(values.get(metric) - other.mean());
        }
        boolean isNew = isShown && !areUnlike;
        areUnlike = isShown || (areUnlike && isApart);
        openHeardAt = isRestricted ? openHeardAt : round;
        return isNew;
    }

    public boolean areUnlike(long round) {
        return areUnlike && round - openHeardAt < OPEN_PATIENCE;
    }

    public Evidence ofOpenCalls(int metric) {
        return Sketch.pooled(metric < open.size() ? List.of(open.get(metric)) : List.of());
    }

    public void noteDropped(long round) {
        setAsideAt = round;
    }

    /** Whether restricted calls have lately been dropped for want of a segment of their own. */
    public boolean needASegment(Traffic traffic) {
        return areUnlike && traffic.isLately(setAsideAt);
    }

    /** The round of the last report that says something about open calls. Restricted calls do only once they are known to be alike. */
    public long lastInformativeReport(long lastReport) {
        double known = open.get(0).weight();
        boolean isUnknown =
                known < Standings.FEWEST_FOR_A_MEAN && restricted.get(0).weight() >= known + FEWEST;
        return areUnlike || isUnknown ? openHeardAt : lastReport;
    }
}
