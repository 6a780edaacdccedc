package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Watches every arm of one learner, which tells it all that happens after the traffic has counted it. When off, it sees nothing. */
public final class Safeguards {
    private final boolean isOn;
    private final Traffic traffic;
    private final Standings standings;
    private final Watches watches;
    private final Notes notes;
    private final List<IncidentMonitor> monitors;

    public Safeguards(boolean isOn, Standings standings, Traffic traffic, StoredWatches stored, Notes notes) {
        this.notes = notes;
        int metrics = standings.goal().metrics();
        this.isOn = isOn;
        this.traffic = traffic;
        this.standings = standings;
        this.watches = new Watches(isOn ? standings.arms() : 0, metrics, traffic, stored);
        this.monitors = IntStream.range(0, isOn ? metrics : 0)
                .mapToObj(metric -> new IncidentMonitor(metric, traffic, standings, watches))
                .toList();
    }

    public boolean isOn() {
        return isOn;
    }

    /** The round in which the arm's latest loss came. Needs the safeguards to be on. */
    public long lastReportIn(int arm) {
        return watches.backlog(arm).heardAt();
    }

    public byte @Nullable [] toBytes(int arm, int metric) {
        return isOn ? watches.of(arm, metric).toBytes() : null;
    }

    /** The arm that the next round has to probe, or -1. */
    public int dueProbe(int[] candidates, Goal goal, long seed) {
        return isOn ? new Probes(standings.under(goal), traffic, watches, notes).due(candidates, seed) : -1;
    }

    /** Needs the safeguards to be on. */
    public RedrawRules redraws(Standings judgedBy) {
        return new RedrawRules(judgedBy, traffic, watches);
    }

    public @Nullable Health health(int arm) {
        if (!isOn) {
            return null;
        }
        OutageHistory outages = watches.latestOutage(arm);
        if (outages.isDown()) {
            return outages.needsFollowUp() ? Health.RECOVERING : Health.DOWN;
        }
        if (watches.isSilent(arm)) {
            return Health.SILENT;
        }
        if (standings.hasShownItsTail(arm)) {
            return Health.STEADY;
        }
        return outages.hasEverFallen() && standings.isWithinBudget(arm) ? Health.RECOVERING : Health.LEARNING;
    }

    public boolean isDown(int arm) {
        return isOn && watches.latestOutage(arm).isDown();
    }

    /** What the metric looked like when it fell; null unless it is down. */
    public @Nullable Profile figuresWhenDown(int arm, int metric) {
        return isOn ? watches.of(arm, metric).outages().figuresWhenDown() : null;
    }

    /** Whether the call is older than the metric's last change, or a failure while it is down. */
    public boolean isPartOfAnIncident(Call call, int metric, double value) {
        return (isOn && watches.of(call.arm(), metric).outages().predatesChange(call.round()))
                || (figuresWhenDown(call.arm(), metric) != null && value > standings.tailLine(call.arm(), metric));
    }

    /** Whether the arm has stopped answering while others do. */
    public boolean isHung(int arm) {
        return isOn && watches.isHung(arm);
    }

    public void noteProbe(int arm) {
        watches.of(arm, 0).outages().probe(traffic.rounds() + 1);
    }

    /** Returns whether the arm's watch has changed. */
    public boolean noteDecision(int arm) {
        return isOn && watches.backlog(arm).noteDecision(traffic.rounds(), traffic.served()[arm], traffic.reporting());
    }

    public void noteReport(Call call, Outcome outcome) {
        if (isOn) {
            int arm = call.arm();
            boolean isOrdinary = !outcome.timedOut() && outcome.loss() <= standings.tailLine(arm, 0);
            watches.backlog(arm)
                    .noteReport(traffic.rounds(), call.round(), isOrdinary, traffic.served()[arm], traffic.reporting());
        }
    }

    public void noteCancellation(Call call) {
        if (isOn) {
            watches.backlog(call.arm()).noteCancellation(call.round());
        }
    }

    /** Imported losses have no place in the order of the live ones. */
    public void noteImport(int arm) {
        for (int metric = 0; metric < monitors.size(); metric++) {
            watches.of(arm, metric).recent().keepLatest(0);
            watches.of(arm, metric).outages().askForFollowUp(false);
        }
    }

    public void noteReset(int arm) {
        if (isOn) {
            watches.restore(arm, StoredWatches.NONE);
        }
    }

    /** Adds a live value to the knowledge. If it shows a change, the metric's evidence restarts from there. */
    public @Nullable Incident observe(int arm, int metric, long decidedIn, double value) {
        if (!isOn) {
            standings.evidence(metric).observe(arm, value);
            return null;
        }
        return monitors.get(metric).observe(arm, decidedIn, value);
    }

    /** Takes the arm to be down since these values, unless they are within the metric's budget. */
    public @Nullable Incident declareOutage(int arm, int metric, Evidence latest, @Nullable Profile before) {
        return monitors.get(metric).declareOutage(arm, traffic.rounds(), latest, before);
    }
}
