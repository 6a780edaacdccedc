package dev.tailbound.bandit.safeguard;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Detour;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Watches every arm of one learner. The learner tells it all that happens, after the traffic has counted it. */
public final class Safeguards {
    /** After so many rounds, an arm that fell but stayed within budget is simply dearer than it was. */
    private static final int NEW_NORMAL = 5000;

    private static final int LONGEST_STUMBLE = 8;

    private final Terms terms;
    private final Knowledge knowledge;
    private final Traffic traffic;
    private final Watch[] watches;
    private final Standings standings;
    private final ChangeDetector detector;
    private final Probes probes;
    private final Detours detours;

    /** Restores what {@link #toBytes} gave. An arm with nothing stored is watched from now on. */
    public Safeguards(Terms terms, Knowledge knowledge, Traffic traffic, IntFunction<byte @Nullable []> stored) {
        this.terms = terms;
        this.knowledge = knowledge;
        this.traffic = traffic;
        this.watches = new Watch[knowledge.arms()];
        for (int arm = 0; arm < watches.length; arm++) {
            byte[] bytes = stored.apply(arm);
            watches[arm] = bytes == null ? newWatch(arm) : Watch.fromBytes(bytes);
        }
        this.standings = new Standings(terms, knowledge);
        this.detector = new ChangeDetector(terms, knowledge, standings);
        this.probes = new Probes(terms, knowledge, traffic, standings, watches);
        this.detours = new Detours(terms, knowledge, traffic, standings, watches);
        knowledge.ageExploringAtom();
    }

    public byte[] toBytes(int arm) {
        return watches[arm].toBytes();
    }

    /** The arm that the next round has to probe, or -1. */
    public int dueProbe(int[] candidates) {
        return probes.due(candidates, traffic.rounds() + 1);
    }

    public @Nullable Detour detour(int winner, int[] candidates) {
        return detours.around(winner, candidates);
    }

    public Health health(int arm) {
        Course course = watches[arm].course();
        if (course.isDown()) {
            return course.isInDoubt() ? Health.RECOVERING : Health.DOWN;
        }
        if (detours.isSilent(arm)) {
            return Health.SILENT;
        }
        if (standings.hasShownItsTail(arm)) {
            return Health.STEADY;
        }
        return course.hasEverFallen() && standings.isWithinBudget(arm) ? Health.RECOVERING : Health.LEARNING;
    }

    /** Whether the arm is down, or has stopped answering while others do. */
    public boolean isOutOfOrder(int arm) {
        return watches[arm].course().isDown() || detours.isHung(arm);
    }

    /** Returns whether the arm's watch has changed. */
    public boolean noteDecision(Choice choice) {
        Watch watch = watches[choice.arm()];
        boolean isProbe = choice.safeguard() == Safeguard.PROBE;
        if (isProbe) {
            watch.course().probe(traffic.rounds());
        }
        return watch.backlog().noteDecision(traffic.rounds(), traffic.served()[choice.arm()], traffic.reporting())
                || isProbe;
    }

    public void noteReport(int arm, long decidedIn, double loss, boolean byTimeout) {
        Watch watch = watches[arm];
        boolean isOrdinary = !byTimeout
                && loss <= terms.budget().tailLine(knowledge.arm(arm).moments().mean());
        watch.backlog().noteReport(traffic.rounds(), decidedIn, isOrdinary, traffic.served()[arm], traffic.reporting());
    }

    public void noteCancellation(int arm, long decidedIn) {
        watches[arm].backlog().noteCancellation(decidedIn);
    }

    /** Imported losses have no place in the order of the live ones. */
    public void noteImport(int arm) {
        standings.outdate(arm);
        watches[arm].trail().keepLatest(0);
        watches[arm].course().doubt(false);
    }

    public void noteReset(int arm) {
        standings.outdate(arm);
        watches[arm] = newWatch(arm);
    }

    /** Adds a live loss to the knowledge. If it shows a change, the arm's evidence restarts from there. */
    public @Nullable Incident observe(int arm, long decidedIn, double loss) {
        Watch watch = watches[arm];
        if (watch.course().predatesChange(decidedIn)) {
            knowledge.disregard(arm);
            return null;
        }
        boolean wasTrusted = isTrusted(arm);
        knowledge.observe(arm, loss);
        standings.outdate(arm);
        double mean = knowledge.arm(arm).moments().mean();
        watch.trail().follow(terms.budget().tailLine(mean), mean);
        watch.trail().add(loss);
        if (Arrays.binarySearch(terms.activeArms(), arm) < 0) {
            return null;
        }
        ChangeDetector.Finding found =
                detector.examine(arm, loss, watch.trail(), watch.course().fallenTo());
        boolean stumbles = (wasTrusted || watch.course().isInDoubt()) && hasStumbled(arm);
        if (stumbles && wasTrusted) {
            watch.backlog().writeOff();
        }
        boolean hints = found == null ? stumbles : !found.isCertain();
        watch.course().doubt(hints && !isBest(arm));
        return found != null && found.isCertain() ? restart(arm, decidedIn, found) : settleIfWell(arm);
    }

    private boolean isTrusted(int arm) {
        return (standings.hasShownItsTail(arm) || watches[arm].course().hasEverFallen())
                && standings.isWithinBudget(arm);
    }

    /**
     * One huge loss can put an arm over budget, which ends its traffic before an outage could be told from a spike. Only
     * an outage would let it come back.
     */
    private boolean hasStumbled(int arm) {
        int spikes = watches[arm].trail().spikesInARow();
        return spikes > 0
                && spikes < LONGEST_STUMBLE
                && !watches[arm].course().isDown()
                && !standings.isWithinBudget(arm);
    }

    private Incident restart(int arm, long decidedIn, ChangeDetector.Finding change) {
        Watch watch = watches[arm];
        knowledge.restart(arm, change.latest());
        standings.outdate(arm);
        watch.trail().keepLatest(change.latest().count());
        if (change.direction() == Incident.Direction.WORSE) {
            watch.course().fall(traffic.rounds(), decidedIn, change.after());
        } else {
            watch.course().rise(decidedIn);
        }
        watch.backlog().writeOff();
        return new Incident(arm, change.direction(), traffic.rounds(), change.before(), change.after());
    }

    /** An arm can also come back by degrees, as good losses outweigh the bad ones. */
    private @Nullable Incident settleIfWell(int arm) {
        Course course = watches[arm].course();
        Profile fallenTo = course.fallenTo();
        if (fallenTo == null || !standings.isProven(arm)) {
            return null;
        }
        Profile now = requireNonNull(standings.of(arm));
        boolean isBack = !terms.budget().allows(fallenTo.risk()) || (isBest(arm) && now.mean() < fallenTo.mean());
        if (isBack || isBest(arm) || traffic.rounds() - course.fellAt() > NEW_NORMAL) {
            course.settle();
        }
        return isBack ? new Incident(arm, Incident.Direction.BETTER, traffic.rounds(), fallenTo, now) : null;
    }

    private boolean isBest(int arm) {
        return standings.best(other -> true) == arm;
    }

    private Watch newWatch(int arm) {
        return Watch.startingAt(traffic.rounds(), traffic.served()[arm]);
    }
}
