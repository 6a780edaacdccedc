package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;

/** What a crowded arm means for a round, beside the figures that it has in the draw. */
final class Crowding {
    private Crowding() {}

    /** A probe of a crowded arm would only add to its load, and would teach the common evidence nothing. */
    static int[] probeableWithRoom(Shortlist round) {
        return round.caller.learners().loads().hasCurves() && !round.caller.isAlone()
                ? Shortlist.only(round.probeable, arm -> !round.standingsAtLoad.isCrowded(arm))
                : round.probeable;
    }

    /** Whether every proven arm is crowded. */
    static boolean isShortOfRoom(Shortlist round) {
        Standings uncrowded = round.caller.standings();
        return round.caller.learners().loads().hasCurves()
                && uncrowded.best(arm -> !round.standingsAtLoad.isCrowded(arm) && uncrowded.isProven(arm)) < 0;
    }

    /** Names the load as the safeguard if an arm was passed over that would have won with room. */
    static Choice explain(Shortlist round, Choice drawn) {
        for (int arm : round.contenders) {
            if (round.standingsAtLoad.isCrowded(arm) && round.caller.standings().beats(arm, drawn.arm())) {
                return drawn.because(Safeguard.LOAD);
            }
        }
        return drawn;
    }
}
