package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.experiment.ArmHealth;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import org.jspecify.annotations.Nullable;

/** Keeps a subject on its arm. With failover, the subject stays on one stand-in while that arm does not work, and then returns. */
final class Stickiness {
    private Stickiness() {}

    /** A displaced subject may still probe its arm, or no one might ever learn that it is back. */
    static @Nullable Choice keep(Shortlist round) {
        Assignment kept = round.request.kept();
        if (kept == null) {
            return null;
        }
        int[] working = Shortlist.only(round.contenders, arm -> maySubjectStay(round, arm));
        if (Shortlist.has(working.length == 0 ? round.contenders : working, kept.arm())) {
            return new Choice(kept.arm(), Reason.STICKY);
        }
        if (kept.standIn() != null && Shortlist.has(working, kept.standIn())) {
            round.contenders = new int[] {kept.standIn()};
            round.probeable = Shortlist.only(round.probeable, arm -> arm == kept.arm() || arm == round.contenders[0]);
        } else if (working.length > 0) {
            round.contenders = working;
        }
        return null;
    }

    /** The subject's assignment after this choice. */
    static @Nullable Assignment after(Shortlist round, Choice choice) {
        Assignment kept = round.request.kept();
        if (choice.reason() == Reason.PINNED
                || choice.safeguard() == Safeguard.PROBE
                || (kept != null && isAtItsLimit(round, kept.arm()))) {
            return kept;
        }
        if (kept == null || !round.request.failsOver() || choice.arm() == kept.arm()) {
            return new Assignment(choice.arm(), null);
        }
        // One call that leaves out a working arm, as a retry does, moves nothing.
        boolean isOneOff = maySubjectStay(round, kept.arm())
                || (kept.standIn() != null
                        && maySubjectStay(round, kept.standIn())
                        && Shortlist.has(round.caller.common().settings().activeArms(), kept.standIn()));
        return isOneOff ? kept : new Assignment(kept.arm(), choice.arm());
    }

    private static boolean isAtItsLimit(Shortlist round, int arm) {
        return Shortlist.has(round.full, arm) || (round.isOverLimit && Shortlist.has(round.request.eligible(), arm));
    }

    private static boolean maySubjectStay(Shortlist round, int arm) {
        ArmHealth health = round.caller.health();
        return !round.request.failsOver() || (health.works(arm) && !health.isMostlyOverBudget(arm));
    }
}
