package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Safeguard;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps each arm within its limit, and lets an arm rest after it has sent a retryAfter. */
final class Limiting {
    private Limiting() {}

    /** If no arm has room, the choice is among the arms that are not resting and have a maxShare above 0. */
    static @Nullable Choice passOverFullArms(Shortlist round) {
        Request request = round.request;
        if (!round.quotas.mayApply(request.routing())) {
            return null;
        }
        int[] open =
                Shortlist.only(round.contenders, arm -> round.quotas.hasRoom(arm, request.routing(), request.now()));
        round.isOverLimit = open.length == 0;
        if (round.isOverLimit) {
            int[] allowed = Shortlist.preferring(
                    round.contenders, arm -> request.routing().limitOf(arm).mostShare() > 0);
            round.contenders = Shortlist.preferring(allowed, arm -> !round.quotas.awaitsRetryAfter(arm, request.now()));
            round.probeable = new int[] {round.contenders[0]};
        } else {
            round.full = Shortlist.only(round.contenders, arm -> !Shortlist.has(open, arm));
            round.contenders = open;
            round.probeable = open;
        }
        return null;
    }

    static @Nullable Choice keepMinimum(Shortlist round) {
        IntPredicate mayBeOwed = arm -> Shortlist.has(round.contenders, arm) && isOwedItsMinimum(round, arm);
        boolean applies = !round.isOverLimit && round.purpose != Shortlist.Purpose.ADVICE;
        int owed = applies ? round.quotas.mostOwed(mayBeOwed, round.request.routing()) : -1;
        return owed < 0 ? null : Choice.forced(owed, round.standingsAtLoad, Safeguard.MIN_SHARE);
    }

    /** Names the limit as the safeguard if it has changed the choice, or could not be kept. */
    static Choice explain(Shortlist round, Choice choice) {
        if (round.isOverLimit) {
            return choice.because(Safeguard.OVER_LIMIT);
        }
        Assignment assignment = round.request.assignment();
        for (int arm : round.full) {
            boolean wouldHaveWon = round.standingsAtLoad.isWarm(arm)
                    ? round.standingsAtLoad.beats(arm, choice.arm())
                    : round.request.routing().limitOf(arm).mostShare() > 0;
            if ((choice.safeguard() == null || choice.safeguard() == Safeguard.LOAD)
                    && (assignment == null ? wouldHaveWon : assignment.arm() == arm)) {
                return choice.because(Safeguard.LIMIT);
            }
        }
        return choice;
    }

    /** Counts the served round against the limits. */
    static void countServed(Shortlist round, int served) {
        Request request = round.request;
        IntPredicate isEligible = arm -> Shortlist.has(request.eligible(), arm);
        round.quotas.noteDecision(
                served, isEligible, arm -> isOwedItsMinimum(round, arm), request.routing(), request.now());
        if (round.isOverLimit) {
            round.quotas.noteOverLimit(served);
        }
    }

    /** A minimum holds for an arm that is over budget, but not for one that is broken or has asked to be left alone. */
    private static boolean isOwedItsMinimum(Shortlist round, int arm) {
        return round.caller.health().works(arm) && !round.quotas.awaitsRetryAfter(arm, round.request.now());
    }
}
