package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.rest.Rests;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Safeguard;
import org.jspecify.annotations.Nullable;

/** Keeps traffic from an arm that keeps refusing calls, or whose decisions go unused. */
final class Resting {
    private Resting() {}

    static @Nullable Choice passOver(Shortlist round) {
        Rests rests = round.caller.learners().rests();
        if (rests.mayApply()) {
            int[] resting = Shortlist.only(round.request.eligible(), rests::isResting);
            int[] awake = Shortlist.preferring(round.contenders, arm -> !Shortlist.has(resting, arm));
            round.resting = Shortlist.only(round.contenders, arm -> !Shortlist.has(awake, arm));
            round.contenders = awake;
            round.probeable = Shortlist.preferring(round.probeable, arm -> !Shortlist.has(resting, arm));
        }
        return null;
    }

    /** Marks a trial call as a probe. Names the rest as the safeguard if a resting arm would have been better than the drawn one. */
    static Choice explain(Shortlist round, Choice drawn) {
        Rests rests = round.caller.learners().rests();
        if (round.contenders.length > 1 && rests.isOnTrial(drawn.arm()) && !rests.isResting(drawn.arm())) {
            return Choice.probe(drawn.arm());
        }
        for (int arm : round.resting) {
            if (!round.standingsAtLoad.isWarm(arm) || round.standingsAtLoad.beats(arm, drawn.arm())) {
                return drawn.because(Safeguard.REST);
            }
        }
        return drawn;
    }
}
