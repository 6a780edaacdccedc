package dev.tailbound.bandit.safeguard;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import org.jspecify.annotations.Nullable;

/**
 * Compares the latest values of one metric of one arm with its earlier ones, by the share that lies above a line. The tail line
 * shows outages and spikes. The midpoint between the arm's mean and its rival's shows a shift that stays within budget.
 */
public final class ChangeDetector {
    /** A log-likelihood ratio that would be weak as proof, but is worth a few more calls. */
    private static final double PROMISING = 1.5;

    /** The same for an arm that has shown its values and is not down, whose chance runs would otherwise all be followed up. */
    private static final double SURPRISING = 3;

    private final Model model;
    private final Budget budget;
    private final Evidence all;
    private final RecentValues recent;
    private final @Nullable Profile whenDown;
    private final Profile own;
    private final @Nullable Profile rival;
    private final AwaitedReports unanswered;

    /**
     * What the latest values look like, and those before them.
     *
     * @param isCertain false for a mere hint of a change for the better
     * @param changedIn the values of calls from this round on belong with the latest ones, whenever they come
     */
    public record Finding(
            Incident.Direction direction,
            boolean isCertain,
            Evidence latest,
            Profile before,
            Profile after,
            long changedIn) {}

    /** One or two values above a line are the tail that the budget is for, so it takes at least three to fail. */
    private record Line(double level, boolean isTail, int fewestToFail, double falseAlarmChance) {}

    /** Needs the metric to be warm. */
    public ChangeDetector(Standings standings, Watches watches, AwaitedReports unanswered, int arm, int metric) {
        this.unanswered = unanswered;
        this.model = standings.model();
        this.budget = standings.goal().budget(metric);
        this.all = standings.evidence(arm, metric);
        this.recent = watches.recent(arm, metric);
        this.whenDown = watches.outages(arm, metric).figuresWhenDown();
        this.own = requireNonNull(standings.of(arm, metric));
        // In a metric that is not minimised, a rival that is within budget is nothing to overtake.
        int best = standings.best(other -> other != arm);
        boolean isContest =
                best >= 0 && (metric == standings.goal().minimized() || !standings.isWithinBudget(best, metric));
        this.rival = isContest ? standings.of(best, metric) : null;
    }

    /** Null unless this value, which the evidence and the recent values already hold, shows a change that alters the decision. */
    public @Nullable Finding examine(long decidedIn, double value) {
        Finding byTail = examine(decidedIn, value, new Line(recent.tailLine(), true, 3, 0.05));
        if (rival == null || (byTail != null && byTail.isCertain())) {
            return byTail;
        }
        // The midpoint moves with the very values that it judges, so it is held to a stricter test.
        Finding byMidpoint = examine(decidedIn, value, new Line(own.mean() / 2 + rival.mean() / 2, false, 5, 0.005));
        return byMidpoint == null ? byTail : byMidpoint;
    }

    private @Nullable Finding examine(long decidedIn, double value, Line line) {
        Finding worse = value > line.level() ? worse(decidedIn, line) : null;
        boolean isOnTop = budget.allows(own.risk()) && (rival == null || budget.prefers(own, rival));
        return worse != null || (isOnTop && whenDown == null) ? worse : better(line);
    }

    private @Nullable Finding worse(long decidedIn, Line line) {
        int first = recent.newestOfRun(decidedIn, line.level());
        long lastRound = Math.max(decidedIn, recent.groups().get(first).firstRound());
        ChangeSearch.Stretch stretch = search(line).worse(first, lastRound, line.fewestToFail(), significance(line));
        if (stretch == null) {
            return null;
        }
        Evidence latest = recent.evidenceOf(stretch.first(), stretch.end());
        Profile before = figuresBefore(recent.evidenceOf(0, stretch.end()));
        Profile after = model.profile(latest, budget);
        return crossesBudget(before, after) || crossesRival(before, after)
                ? new Finding(Incident.Direction.WORSE, true, latest, before, after, changedIn(stretch))
                : null;
    }

    private @Nullable Finding better(Line line) {
        double hint = whenDown != null || all.count() < Standings.FEWEST_FOR_A_MEAN ? PROMISING : SURPRISING;
        // An arm that still has spikes is not better for a lucky stretch between them.
        ChangeSearch.Stretch stretch = search(line).better(recent.cleanRun(), hint);
        if (stretch == null) {
            return null;
        }
        Evidence latest = recent.evidenceOf(0, stretch.end());
        Profile before = whenDown != null ? whenDown : figuresBefore(latest);
        Profile after = model.profile(latest, budget);
        boolean isCertain = stretch.statistic() > significance(line);
        // A costly arm's return to budget is worth further calls only if it is down.
        return crossesRival(after, before) || ((isCertain || whenDown != null) && crossesBudget(after, before))
                ? new Finding(Incident.Direction.BETTER, isCertain, latest, before, after, changedIn(stretch))
                : null;
    }

    /** If later calls have been answered, their quick values are not kept, so their late ones must not count either. */
    private long changedIn(ChangeSearch.Stretch stretch) {
        return recent.groups().get(stretch.first() == 0 ? stretch.end() - 1 : 0).firstRound();
    }

    /** Only the tail line is followed beyond the values that are kept singly. */
    private ChangeSearch search(Line line) {
        return new ChangeSearch(line.isTail() ? recent.groups() : recent.singles(), line.level(), all, unanswered);
    }

    private double significance(Line line) {
        return ChangeSearch.significance(all.count(), line.falseAlarmChance());
    }

    private Profile figuresBefore(Evidence latest) {
        Evidence earlier = all.without(latest);
        return earlier.summary().size() == 0 ? own : model.profile(earlier, budget);
    }

    private boolean crossesBudget(Profile better, Profile worse) {
        return budget.allows(better.risk()) && !budget.allows(worse.risk());
    }

    private boolean crossesRival(Profile better, Profile worse) {
        return rival != null && !budget.prefers(rival, better) && budget.prefers(rival, worse);
    }
}
