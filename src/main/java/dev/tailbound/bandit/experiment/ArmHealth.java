package dev.tailbound.bandit.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.rest.Rests;
import dev.tailbound.bandit.risk.Rank;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Failures;
import org.jspecify.annotations.Nullable;

/** Says whether an arm works, as one caller meets it. Minimums, sticky subjects, fallbacks, advice and the status all ask here. */
public record ArmHealth(CallerView caller) {
    /** One or two bad calls are the tail that a budget is for. */
    private static final int FEWEST_BAD_CALLS = 3;

    /** Whether the arm is not down, answers its calls, and does not fail most of them. It may still be over budget. */
    public boolean works(int arm) {
        return !isDown(arm) && !givesNoAnswer(arm) && !isOutForAll(arm) && !failsMostCalls(arm);
    }

    /** What the status shows; null without safeguards. It tells of changes, so an arm that always failed is steady. */
    public @Nullable Health of(int arm) {
        Learner learner = isOutForAll(arm) ? caller.common() : caller.decider();
        OutageHistory outages = learner.watches().latestOutage(arm);
        if (!learner.settings().safeguards()) {
            return null;
        }
        if (rests().isRefusing(arm)) {
            return Health.REFUSING;
        }
        if (rests().isUnused(arm)) {
            return Health.UNUSED;
        }
        if (outages.isDown()) {
            return outages.needsFollowUp() ? Health.RECOVERING : Health.DOWN;
        }
        if (learner.unanswered().isSilent(arm)) {
            return Health.SILENT;
        }
        if (learner.standings().hasShownItsTail(arm)) {
            return Health.STEADY;
        }
        return outages.wasEverDown() && learner.standings().isWithinBudget(arm) ? Health.RECOVERING : Health.LEARNING;
    }

    /** Whether the arm changed for the worse, and has not come back. */
    public boolean isDown(int arm) {
        return caller.decider().watches().isDown(arm) || segments().isDownForAll(arm);
    }

    /** Whether the arm hangs, refuses its calls, or has them cancelled. Its estimates show none of that. */
    public boolean givesNoAnswer(int arm) {
        return caller.decider().unanswered().isHung(arm) || rests().isRefusing(arm) || rests().isUnused(arm);
    }

    /** Whether every segment has to do without the arm, even a segment that has seen nothing wrong with it. */
    public boolean isOutForAll(int arm) {
        return segments().isDownForAll(arm)
                || (segments().comparison() != null
                        && caller.common().unanswered().isHung(arm));
    }

    /** Whether most of the arm's calls miss a budget that another arm meets. That is all that shows of an arm which never worked. */
    public boolean isMostlyOverBudget(int arm) {
        Standings standings = caller.standings();
        Rank rank = standings.rank(arm);
        if (!caller.common().settings().safeguards() || rank == null || rank.isWithinBudget() || !rank.hasMetric()) {
            return false;
        }
        Evidence evidence = standings.evidence(arm, rank.missedMetric());
        double over = evidence.summary().weightAbove(standings.tailLine(arm, rank.missedMetric()));
        return evidence.count() >= FEWEST_BAD_CALLS
                && over > evidence.weight() / 2
                && standings.best(standings::isWithinBudget) >= 0;
    }

    private boolean failsMostCalls(int arm) {
        Evidence losses = caller.decider().evidence(arm, 0);
        double share =
                requireNonNullElse(Failures.of(caller.decider().notes(), arm).shareOfEvidence(losses.summary()), 0.0);
        return share > 0.5 && Math.round(share * losses.weight()) >= FEWEST_BAD_CALLS;
    }

    private Rests rests() {
        return caller.learners().rests();
    }

    private Segments segments() {
        return caller.learners().segments();
    }
}
