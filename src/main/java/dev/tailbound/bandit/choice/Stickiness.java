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
        Assignment assignment = round.request.assignment();
        if (assignment == null) {
            return null;
        }
        int[] working = Shortlist.only(round.contenders, arm -> maySubjectStay(round, arm));
        if (Shortlist.has(working.length == 0 ? round.contenders : working, assignment.arm())) {
            return new Choice(assignment.arm(), Reason.STICKY);
        }
        if (assignment.standIn() != null && Shortlist.has(working, assignment.standIn())) {
            round.contenders = new int[] {assignment.standIn()};
            round.probeable =
                    Shortlist.only(round.probeable, arm -> arm == assignment.arm() || arm == round.contenders[0]);
        } else if (working.length > 0) {
            round.contenders = working;
        }
        return null;
    }

    /** The subject's assignment after this choice. */
    static @Nullable Assignment after(Shortlist round, Choice choice) {
        Assignment assignment = round.request.assignment();
        if (choice.reason() == Reason.PINNED
                || choice.safeguard() == Safeguard.PROBE
                || (assignment != null && isAtItsLimit(round, assignment.arm()))) {
            return assignment;
        }
        if (assignment == null || !round.request.failsOver() || choice.arm() == assignment.arm()) {
            return new Assignment(choice.arm(), null);
        }
        // One call that leaves out a working arm, as a retry does, moves nothing.
        boolean isOneOff = maySubjectStay(round, assignment.arm())
                || (assignment.standIn() != null
                        && maySubjectStay(round, assignment.standIn())
                        && Shortlist.has(round.caller.common().settings().activeArms(), assignment.standIn()));
        return isOneOff ? assignment : new Assignment(assignment.arm(), choice.arm());
    }

    private static boolean isAtItsLimit(Shortlist round, int arm) {
        return Shortlist.has(round.full, arm) || (round.isOverLimit && Shortlist.has(round.request.eligible(), arm));
    }

    private static boolean maySubjectStay(Shortlist round, int arm) {
        ArmHealth health = round.caller.health();
        return !round.request.failsOver() || (health.works(arm) && !health.isMostlyOverBudget(arm));
    }
}
