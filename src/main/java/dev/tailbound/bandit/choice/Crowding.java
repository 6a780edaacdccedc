package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Safeguard;
import org.jspecify.annotations.Nullable;

/** What a crowded arm means for a round, beside the figures that it has in the draw. */
final class Crowding {
    private Crowding() {}

    /** A probe of a crowded arm would teach the common evidence nothing. */
    static @Nullable Choice spare(Shortlist round) {
        if (round.audience.common().loads().hasCurves() && !round.audience.isAlone()) {
            round.probeable = Shortlist.preferring(round.probeable, arm -> !round.now.isCrowded(arm));
        }
        return null;
    }

    /** Says so if an arm that would be better with room was passed over. */
    static Choice explain(Shortlist round, Choice drawn) {
        for (int arm : round.contenders) {
            if (round.now.isCrowded(arm) && round.audience.standings().beats(arm, drawn.arm())) {
                return drawn.because(Safeguard.LOAD);
            }
        }
        return drawn;
    }
}
