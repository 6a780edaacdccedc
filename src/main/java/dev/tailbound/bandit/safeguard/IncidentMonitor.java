package dev.tailbound.bandit.safeguard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes in one metric's live values, and restarts an arm's evidence when they show a change. */
final class IncidentMonitor {
    /** After so many rounds, an arm that fell but stayed within budget is simply dearer than it was. */
    private static final int NEW_NORMAL = 5000;

    private static final int LONGEST_STUMBLE = 8;

    private final int metric;
    private final Budget budget;
    private final MetricEvidence metricEvidence;
    private final Traffic traffic;
    private final Standings standings;
    private final Watches watches;
    private final ChangeDetector detector;

    IncidentMonitor(int metric, Traffic traffic, Standings standings, Watches watches) {
        this.metric = metric;
        this.budget = standings.goal().budget(metric);
        this.metricEvidence = standings.evidence(metric);
        this.traffic = traffic;
        this.standings = standings;
        this.watches = watches;
        this.detector = new ChangeDetector(standings, metric);
        metricEvidence.ageExploringAtom();
    }

    @Nullable
    Incident observe(int arm, long decidedIn, double value) {
        Watch watch = watches.of(arm, metric);
        if (watch.outages().predatesChange(decidedIn)) {
            metricEvidence.disregard(arm);
            return null;
        }
        boolean wasTrusted = isTrusted(arm);
        metricEvidence.observe(arm, value);
        standings.invalidate(arm);
        double mean = metricEvidence.arm(arm).moments().mean();
        watch.recent().follow(budget.tailLine(mean), mean);
        watch.recent().add(value);
        if (Arrays.binarySearch(standings.activeArms(), arm) < 0) {
            return null;
        }
        ChangeDetector.Finding found =
                detector.examine(arm, value, watch.recent(), watch.outages().figuresWhenDown());
        boolean stumbles = (wasTrusted || watch.outages().needsFollowUp()) && hasStumbled(arm);
        if (stumbles && wasTrusted) {
            watches.backlog(arm).stopAwaiting();
        }
        boolean hints = found == null ? stumbles : !found.isCertain();
        watch.outages().askForFollowUp(hints && !isBest(arm));
        return found != null && found.isCertain() ? restart(arm, decidedIn, found) : settleIfWell(arm);
    }

    /** For an outage that was noticed elsewhere, from values that the knowledge has counted. Null if these are within budget. */
    @Nullable
    Incident declareOutage(int arm, long decidedIn, Evidence latest, @Nullable Profile before) {
        Profile after = standings.model().profile(latest, budget);
        if (budget.allows(after.risk()) || watches.of(arm, metric).outages().isDown()) {
            return null;
        }
        watches.of(arm, metric).recent().keepLatest(0);
        return restart(
                arm,
                decidedIn,
                new ChangeDetector.Finding(
                        Incident.Direction.WORSE, true, latest, requireNonNullElse(before, after), after));
    }

    private boolean isTrusted(int arm) {
        return (standings.hasShownItsTail(arm, metric)
                        || watches.of(arm, metric).outages().hasEverFallen())
                && standings.isWithinBudget(arm, metric);
    }

    /**
     * One huge loss can put an arm over budget, which ends its traffic before an outage could be told from a spike. Only
     * an outage would let it come back.
     */
    private boolean hasStumbled(int arm) {
        Watch watch = watches.of(arm, metric);
        int spikes = watch.recent().spikesInARow();
        return spikes > 0
                && spikes < LONGEST_STUMBLE
                && !watch.outages().isDown()
                && !standings.isWithinBudget(arm, metric);
    }

    private Incident restart(int arm, long decidedIn, ChangeDetector.Finding change) {
        Watch watch = watches.of(arm, metric);
        metricEvidence.restart(arm, change.latest());
        standings.invalidate(arm);
        watch.recent().keepLatest(change.latest().count());
        if (change.direction() == Incident.Direction.WORSE) {
            watch.outages().fall(traffic.rounds(), decidedIn, change.after());
        } else {
            watch.outages().rise(decidedIn);
        }
        watches.backlog(arm).stopAwaiting();
        return new Incident(arm, metric, change.direction(), traffic.rounds(), change.before(), change.after());
    }

    /** An arm can also come back by degrees, as good losses outweigh the bad ones. */
    private @Nullable Incident settleIfWell(int arm) {
        OutageHistory outages = watches.of(arm, metric).outages();
        Profile figuresWhenDown = outages.figuresWhenDown();
        if (figuresWhenDown == null
                || !standings.hasShownItsTail(arm, metric)
                || !standings.isWithinBudget(arm, metric)) {
            return null;
        }
        Profile now = requireNonNull(standings.of(arm, metric));
        boolean isBack = !budget.allows(figuresWhenDown.risk()) || (isBest(arm) && now.mean() < figuresWhenDown.mean());
        if (isBack || isBest(arm) || traffic.rounds() - outages.fellAt() > NEW_NORMAL) {
            outages.settle();
        }
        return isBack
                ? new Incident(arm, metric, Incident.Direction.BETTER, traffic.rounds(), figuresWhenDown, now)
                : null;
    }

    private boolean isBest(int arm) {
        return standings.best(other -> true) == arm;
    }
}
