package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Detour;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Watches every arm of one learner. The learner tells it all that happens, after the traffic has counted it. */
public final class Safeguards {
    private final Traffic traffic;
    private final Standings standings;
    private final Watches watches;
    private final List<Monitor> monitors;

    public Safeguards(Standings standings, Traffic traffic, StoredWatches stored) {
        int metrics = standings.goal().metrics();
        this.traffic = traffic;
        this.standings = standings;
        this.watches = new Watches(metrics, traffic, stored);
        this.monitors = IntStream.range(0, metrics)
                .mapToObj(metric -> new Monitor(metric, traffic, standings, watches))
                .toList();
    }

    public byte[] toBytes(int arm, int metric) {
        return watches.of(arm, metric).toBytes();
    }

    /** The arm that the next round has to probe, or -1. */
    public int dueProbe(int[] candidates, Goal goal, long seed) {
        return new Probes(standings.under(goal), traffic, watches).due(candidates, seed);
    }

    public @Nullable Detour detour(int winner, int[] candidates, Goal goal) {
        return new Detours(standings.under(goal), traffic, watches).around(winner, candidates);
    }

    public Health health(int arm) {
        Course course = watches.worstCourse(arm);
        if (course.isDown()) {
            return course.isInDoubt() ? Health.RECOVERING : Health.DOWN;
        }
        if (watches.backlog(arm).isSilent(traffic.served()[arm], traffic.reporting())) {
            return Health.SILENT;
        }
        if (standings.hasShownItsTail(arm)) {
            return Health.STEADY;
        }
        return course.hasEverFallen() && standings.isWithinBudget(arm) ? Health.RECOVERING : Health.LEARNING;
    }

    public boolean isDown(int arm) {
        return watches.worstCourse(arm).isDown();
    }

    /** Whether the arm has stopped answering while others do. */
    public boolean isHung(int arm) {
        return watches.backlog(arm).isHung(traffic.served()[arm], traffic.reporting());
    }

    /** Returns whether the arm's watch has changed. */
    public boolean noteDecision(Choice choice) {
        boolean isProbe = choice.safeguard() == Safeguard.PROBE;
        if (isProbe) {
            watches.of(choice.arm(), 0).course().probe(traffic.rounds());
        }
        return watches.backlog(choice.arm())
                        .noteDecision(traffic.rounds(), traffic.served()[choice.arm()], traffic.reporting())
                || isProbe;
    }

    public void noteReport(int arm, long decidedIn, double loss, boolean byTimeout) {
        boolean isOrdinary = !byTimeout && loss <= standings.tailLine(arm, 0);
        watches.backlog(arm)
                .noteReport(traffic.rounds(), decidedIn, isOrdinary, traffic.served()[arm], traffic.reporting());
    }

    public void noteCancellation(int arm, long decidedIn) {
        watches.backlog(arm).noteCancellation(decidedIn);
    }

    /** Imported losses have no place in the order of the live ones. */
    public void noteImport(int arm) {
        for (int metric = 0; metric < monitors.size(); metric++) {
            watches.of(arm, metric).trail().keepLatest(0);
            watches.of(arm, metric).course().doubt(false);
        }
    }

    public void noteReset(int arm) {
        watches.restore(arm, StoredWatches.NONE);
    }

    /** Adds a live value to the knowledge. If it shows a change, the metric's evidence restarts from there. */
    public @Nullable Incident observe(int arm, int metric, long decidedIn, double value) {
        return monitors.get(metric).observe(arm, decidedIn, value);
    }

    /** Takes the arm to be down since these values, unless they are within the metric's budget. */
    public @Nullable Incident fallTo(int arm, int metric, Evidence latest, @Nullable Profile before) {
        return monitors.get(metric).fallTo(arm, traffic.rounds(), latest, before);
    }
}
