package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps a subject on its arm. With failover, it goes elsewhere while that arm is out of order, and keeps it for later. */
final class Stickiness {
    private Stickiness() {}

    /** A displaced subject may still probe its arm, or no one might ever learn that it is back. */
    static @Nullable Choice keep(Shortlist round) {
        Assignment kept = round.request.kept();
        if (kept == null) {
            return null;
        }
        boolean isEligible = Shortlist.has(round.contenders, kept.arm());
        IntPredicate works = arm -> !round.request.failsOver() || !round.audience.isOutOfOrder(arm);
        if (isEligible
                && (works.test(kept.arm()) || Arrays.stream(round.contenders).noneMatch(works))) {
            return new Choice(kept.arm(), Reason.STICKY);
        }
        round.contenders = Shortlist.preferring(round.contenders, works);
        return null;
    }

    /** What the subject has after this choice. */
    static @Nullable Assignment after(Request request, Choice choice) {
        boolean isPassing = choice.reason() == Reason.PINNED
                || choice.safeguard() == Safeguard.PROBE
                || (request.kept() != null && request.failsOver());
        return isPassing ? request.kept() : new Assignment(choice.arm());
    }
}
