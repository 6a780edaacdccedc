package dev.tailbound.bandit.safeguard;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Each metric's recent values and outages, by arm. Only this class marks one as down or back, and it logs each change. */
public final class Watches {
    private final Standings standings;
    private final Consumer<Incident> log;

    /** Both by arm, and then by metric. */
    private final RecentValues[][] recent;

    private final OutageHistory[][] outages;

    /** Without safeguards it holds nothing. */
    public Watches(boolean hasSafeguards, Standings standings, Consumer<Incident> log) {
        int metrics = hasSafeguards ? standings.goal().metrics() : 0;
        this.standings = standings;
        this.log = log;
        this.recent = new RecentValues[standings.arms()][metrics];
        this.outages = new OutageHistory[standings.arms()][metrics];
        for (int arm = 0; arm < standings.arms(); arm++) {
            Arrays.setAll(recent[arm], metric -> new RecentValues());
            Arrays.fill(outages[arm], OutageHistory.NONE);
        }
    }

    public RecentValues recent(int arm, int metric) {
        return recent[arm][metric];
    }

    public OutageHistory outages(int arm, int metric) {
        return outages[arm][metric];
    }

    /** That of the metric which is down and went down last, or else that of the loss. */
    public OutageHistory latestOutage(int arm) {
        OutageHistory latest = outages[arm].length == 0 ? OutageHistory.NONE : outages[arm][0];
        for (OutageHistory other : outages[arm]) {
            latest = other.isDown() && (!latest.isDown() || other.wentDownIn() > latest.wentDownIn()) ? other : latest;
        }
        return latest;
    }

    public boolean isDown(int arm) {
        return latestOutage(arm).isDown();
    }

    public boolean needsFollowUp(int arm) {
        for (OutageHistory history : outages[arm]) {
            if (history.needsFollowUp()) {
                return true;
            }
        }
        return false;
    }

    /** Logs the incident, and marks its metric as down or not. Values that were decided before that round no longer count. */
    public void declare(Incident incident, long changedIn) {
        OutageHistory before = outages[incident.arm()][incident.metric()];
        outages[incident.arm()][incident.metric()] = incident.direction() == Incident.Direction.WORSE
                ? before.down(incident.round(), changedIn, incident.after())
                : before.up(changedIn);
        log.accept(incident);
    }

    /** Ends the metric's outage, if it has one, although no recovery was seen. Without new figures the incident repeats the old ones. */
    public void clear(int arm, int metric, long round) {
        Profile whenDown = outages[arm][metric].figuresWhenDown();
        if (whenDown != null) {
            Profile now = requireNonNullElse(standings.of(arm, metric), whenDown);
            declare(
                    new Incident(arm, metric, Incident.Direction.BETTER, true, round, whenDown, now),
                    outages[arm][metric].changedIn());
        }
    }

    public void askForFollowUp(int arm, int metric, boolean isNeeded) {
        outages[arm][metric] = outages[arm][metric].withFollowUp(isNeeded);
    }

    public void noteProbe(int arm, long round) {
        outages[arm][0] = outages[arm][0].probed(round);
    }

    /** For evidence that has changed by other means than live values, so that their order no longer describes it. */
    public void forgetRecentValues(int arm) {
        for (int metric = 0; metric < recent[arm].length; metric++) {
            recent[arm][metric].forget();
            askForFollowUp(arm, metric, false);
        }
    }

    /** For an arm whose evidence has been replaced. It is watched as if it were new. */
    public void restart(int arm, long round) {
        IntStream.range(0, outages[arm].length).forEach(metric -> clear(arm, metric, round));
        forgetRecentValues(arm);
        Arrays.fill(outages[arm], OutageHistory.NONE);
    }

    public void restore(int arm, int metric, RecentValues values, OutageHistory history) {
        recent[arm][metric] = values;
        outages[arm][metric] = history;
    }
}
