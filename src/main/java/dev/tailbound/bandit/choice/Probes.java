package dev.tailbound.bandit.choice;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a round now and then to an arm that the draw has given up on, so that no arm is given up for good.
 *
 * @param standings the learner's, under the caller's goal
 */
record Probes(Learner learner, Standings standings) {
    /** One round in this many may be a scheduled probe, which bounds what probes cost. */
    private static final int SLOT = 100;

    /** A broken arm is tried again after this share of its outage so far, which bounds how late its return is seen. */
    private static final double BACKOFF = 0.25;

    /** A probe that has had no answer may only be slow, so the next one waits at least this many rounds. */
    private static final int FIRST_UNANSWERED_GAP = 4 * SLOT;

    /** A few losses may all be from a cold start, so they are diluted as if by this many harmless ones. */
    private static final double BENEFIT_OF_DOUBT = 8;

    /** A hint needs about this many calls to be proven. More at once would only add to the harm if it is false. */
    private static final int FOLLOW_UPS_AWAITED = 8;

    /** With this many calls in an arm's tail, one failure no longer decides its risk. */
    private static final double DILUTING_TAIL_LOSSES = 10;

    /** A new arm is given up to this many calls once room is short. That bounds the cost if it stays slow. */
    private static final int NEWCOMER_CALLS = 40;

    /** Its own capacity is unknown, so it gets only a few at a time. */
    private static final int NEWCOMER_AWAITED = 4;

    /** The arm to probe in this round, or -1. */
    int due(int[] candidates) {
        if (!learner.settings().safeguards()) {
            return -1;
        }
        long round = learner.rounds() + 1;
        boolean hasFailures = learner.notes().mayHave(Failures.NOTE);
        for (int arm : candidates) {
            if ((learner.watches().needsFollowUp(arm) || (hasFailures && hasFailedOnlyOnce(arm)))
                    && learner.unanswered().awaited(arm) < FOLLOW_UPS_AWAITED) {
                return arm;
            }
        }
        // The slot moves, or a caller that alternates between subsets could keep an arm from ever meeting it.
        return round % SLOT == Math.floorMod(Dice.mix(~learner.settings().seed(), round / SLOT), SLOT)
                ? mostOverdue(candidates, round)
                : -1;
    }

    /** The best arm that has hardly been tried, or -1. It may be slow only because it is cold, and must be warm before it is needed. */
    int newcomer(int[] candidates) {
        int arm = standings.best(each -> learner.traffic().served()[each] < NEWCOMER_CALLS
                && Shortlist.has(candidates, each)
                && !learner.watches().isDown(each));
        int leader = arm < 0 ? -1 : standings.best(standings::isProven);
        boolean isDue = leader >= 0
                && learner.unanswered().awaited(arm) < NEWCOMER_AWAITED
                && isAffordable(arm, leader, 1.0 / SLOT);
        return isDue ? arm : -1;
    }

    /** An early failure is the whole tail of an arm that has had few calls. More calls dilute it, or bring a second. */
    private boolean hasFailedOnlyOnce(int arm) {
        Failures failures = learner.notes().find(arm, Failures.NOTE);
        Evidence all = standings.evidence(arm, 0);
        Budget budget = standings.goal().budget(0);
        if (failures == null
                || standings.isWithinBudget(arm, 0)
                || Math.max(all.count(), learner.traffic().served()[arm]) * budget.tailShare() > DILUTING_TAIL_LOSSES) {
            return false;
        }
        Evidence tail = all.above(standings.tailLine(arm, 0));
        Evidence rest = all.without(tail);
        int leader = standings.best(other -> other != arm && standings.isWithinBudget(other));
        if (tail.count() != 1
                || rest.count() == 0
                || leader < 0
                || requireNonNull(failures.shareOfEvidence(all.summary())) == 0) {
            return false;
        }
        @Nullable Profile[] otherwise = standings.profiles(arm).clone();
        otherwise[0] = standings.model().profile(rest, budget);
        return standings.goal().rank(otherwise).beats(requireNonNull(standings.rank(leader)));
    }

    private int mostOverdue(int[] candidates, long round) {
        int leader = standings.best(standings::isProven);
        leader = leader >= 0 ? leader : standings.best(arm -> true);
        int chosen = -1;
        double greatest = 0;
        for (int arm : candidates) {
            double urgency =
                    leader < 0 ? 0 : urgency(arm, round, leader, candidates.length == standings.activeArms().length);
            if (urgency >= 1 && urgency > greatest) {
                chosen = arm;
                greatest = urgency;
            }
        }
        return chosen;
    }

    /** The rounds that the arm has waited, over those that it has to. A probe that could harm the budget waits the longest. */
    private double urgency(int arm, long round, int leader, boolean isOpenCall) {
        OutageHistory outages = learner.watches().latestOutage(arm);
        long lastReport = learner.unanswered().backlog(arm).lastReportRound();
        RestrictedCalls restricted = isOpenCall ? learner.notes().find(arm, RestrictedCalls.NOTE) : null;
        long lastInformative = restricted == null ? lastReport : restricted.lastInformativeReport(lastReport);
        double idle = (double) (round
                - Math.max(lastInformative, learner.watches().outages(arm, 0).probedIn()));
        int others = standings.activeArms().length - 1;
        double gap = (double) Traffic.MEMORY * others;
        double shortest = outages.isDown() ? SLOT : (double) SLOT * others;
        if (idle >= shortest && isAffordable(arm, leader, others / idle)) {
            gap = shortest;
        }
        if (outages.isDown()) {
            double first = SLOT * Math.pow(2, outages.outages() - 1);
            gap = Math.min(gap, Math.max(first, BACKOFF * (round - outages.wentDownIn())) / decisionsPerReport());
        }
        if (learner.unanswered().sinceLastReport(arm) > 0) {
            double patience = Math.max(FIRST_UNANSWERED_GAP, BACKOFF * (round - lastReport)) / decisionsPerReport();
            gap = Math.max(gap, Math.min(patience, (double) Traffic.MEMORY * others));
        }
        return idle / gap;
    }

    /** Whether so large a share of such calls would use at most half of the leader's distance from the budget. */
    private boolean isAffordable(int arm, int leader, double share) {
        return IntStream.range(0, standings.goal().metrics())
                .allMatch(metric -> isAffordable(arm, leader, share, metric));
    }

    private boolean isAffordable(int arm, int leader, double share, int metric) {
        if (standings.of(arm, metric) == null
                || standings.of(leader, metric) == null
                || standings.isWithinBudget(arm, metric)) {
            return true;
        }
        Budget budget = standings.goal().budget(metric);
        Evidence probed = standings.evidence(arm, metric);
        Evidence usual = standings.evidence(leader, metric);
        double belief = probed.count() / (probed.count() + BENEFIT_OF_DOUBT);
        double scale = belief * share * usual.weight() / probed.weight();
        double alone = budget.riskOf(usual.summary().mixedWith(new Summary(), 0));
        double mixed = budget.riskOf(usual.summary().mixedWith(probed.summary(), scale));
        return mixed - alone <= Math.abs(budget.tau() - alone) / 2;
    }

    private double decisionsPerReport() {
        return learner.traffic().reporting().decisionsPerReport();
    }
}
