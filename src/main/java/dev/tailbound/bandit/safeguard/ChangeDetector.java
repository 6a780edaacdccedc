package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import org.jspecify.annotations.Nullable;

/**
 * Compares an arm's latest losses with its earlier ones, by the share above a line. The tail line shows outages and
 * spikes. The midpoint between the arm's mean and its rival's shows a shift that stays within budget.
 */
final class ChangeDetector {
    private static final int FEWEST_TO_RISE = 5;
    /** A statistic that would be weak as proof, but is worth some more calls. */
    private static final double PROMISING = 1.5;
    /** The same for an arm that is well known and never broke, whose chance runs would otherwise all be followed up. */
    private static final double SURPRISING = 3;

    private static final int WELL_KNOWN = 20;

    private final Model model;
    private final Budget budget;
    private final MetricEvidence metricEvidence;
    private final Standings standings;
    private final int metric;

    /**
     * What the latest losses look like, and those before them.
     *
     * @param isCertain false for a mere promise of a change for the better
     */
    record Finding(Incident.Direction direction, boolean isCertain, Evidence latest, Profile before, Profile after) {}

    /** The arm under examination. */
    private record Subject(
            Evidence all,
            RecentValues recent,
            Profile own,
            @Nullable Profile rival,
            @Nullable Profile figuresWhenDown) {}

    private enum Line {
        TAIL(3, 0.05),
        /** It moves with the very losses that it judges, so it is held to more. */
        MIDPOINT(5, 0.005);

        final int fewestToFall;
        final double falseAlarms;

        Line(int fewestToFall, double falseAlarms) {
            this.fewestToFall = fewestToFall;
            this.falseAlarms = falseAlarms;
        }

        double significance(Subject arm) {
            return ChangePoint.significance(arm.all().count(), falseAlarms);
        }
    }

    ChangeDetector(Standings standings, int metric) {
        this.model = standings.model();
        this.budget = standings.goal().budget(metric);
        this.metricEvidence = standings.evidence(metric);
        this.standings = standings;
        this.metric = metric;
    }

    /** Null unless the loss, which the trail and the evidence already hold, shows something that alters the decision. */
    @Nullable
    Finding examine(int arm, double loss, RecentValues recent, @Nullable Profile figuresWhenDown) {
        Profile own = standings.of(arm, metric);
        if (own == null) {
            return null;
        }
        Profile rival = rivalOf(arm);
        Subject subject = new Subject(metricEvidence.arm(arm), recent, own, rival, figuresWhenDown);
        Finding byTail = examine(subject, loss, Line.TAIL, recent.tailLine());
        if (rival == null || (byTail != null && byTail.isCertain())) {
            return byTail;
        }
        Finding byMidpoint = examine(subject, loss, Line.MIDPOINT, own.mean() / 2 + rival.mean() / 2);
        return byMidpoint == null ? byTail : byMidpoint;
    }

    /** The best other arm. In a metric that is not minimised, one that is within budget is nothing to overtake. */
    private @Nullable Profile rivalOf(int arm) {
        int rival = standings.best(other -> other != arm);
        boolean isContest =
                rival >= 0 && (metric == standings.goal().minimized() || !standings.isWithinBudget(rival, metric));
        return isContest ? standings.of(rival, metric) : null;
    }

    private @Nullable Finding examine(Subject arm, double loss, Line line, double level) {
        Finding fall = loss > level ? fall(arm, line, level) : null;
        boolean isWithin = budget.allows(arm.own().risk());
        boolean isOnTop = isWithin && (arm.rival() == null || budget.prefers(arm.own(), arm.rival()));
        if (fall != null || (isOnTop && arm.figuresWhenDown() == null)) {
            return fall;
        }
        // An arm that is over budget must show a better tail. A few cheap calls promise nothing.
        boolean mayPromise = line == Line.TAIL || isWithin || !hasRivalWithinBudget(arm);
        double promising = arm.figuresWhenDown() != null || arm.all().count() < WELL_KNOWN ? PROMISING : SURPRISING;
        return rise(arm, line, level, mayPromise ? promising : line.significance(arm));
    }

    private @Nullable Finding fall(Subject arm, Line line, double level) {
        ChangePoint split =
                ChangePoint.upward(arm.recent().crossings(level), arm.all(), line.fewestToFall, line.significance(arm));
        if (split == null) {
            return null;
        }
        Evidence latest = arm.recent().evidenceOfLatest(split.losses());
        Profile before = before(arm, latest);
        Profile after = model.profile(latest, budget);
        return crossesBudget(before, after) || crossesRival(before, arm.rival(), after)
                ? new Finding(Incident.Direction.WORSE, true, latest, before, after)
                : null;
    }

    private @Nullable Finding rise(Subject arm, Line line, double level, double floor) {
        RecentValues recent = arm.recent();
        ChangePoint split = ChangePoint.downward(recent.crossings(level), arm.all(), recent.cleanRun(), floor);
        if (split == null) {
            return null;
        }
        Evidence latest = recent.evidenceOfLatest(split.losses());
        Profile before = arm.figuresWhenDown() != null ? arm.figuresWhenDown() : before(arm, latest);
        Profile after = model.profile(latest, budget);
        // A dear arm's return to budget matters when it was down, or when no other is within.
        boolean budgetMatters = arm.figuresWhenDown() != null || !hasRivalWithinBudget(arm);
        boolean isCertain = split.statistic() > line.significance(arm) && split.losses() >= FEWEST_TO_RISE;
        return crossesRival(after, arm.rival(), before) || (budgetMatters && crossesBudget(after, before))
                ? new Finding(Incident.Direction.BETTER, isCertain, latest, before, after)
                : null;
    }

    private Profile before(Subject arm, Evidence latest) {
        Evidence earlier = arm.all().without(latest);
        return earlier.summary().size() == 0 ? arm.own() : model.profile(earlier, budget);
    }

    private boolean hasRivalWithinBudget(Subject arm) {
        return arm.rival() != null && budget.allows(arm.rival().risk());
    }

    private boolean crossesBudget(Profile better, Profile worse) {
        return budget.allows(better.risk()) && !budget.allows(worse.risk());
    }

    private boolean crossesRival(Profile better, @Nullable Profile rival, Profile worse) {
        return rival != null && !budget.prefers(rival, better) && budget.prefers(rival, worse);
    }
}
