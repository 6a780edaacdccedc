package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.segment.CallerView;
import org.jspecify.annotations.Nullable;

/** Keeps a segment that is alone from an arm that is lost to all. The common learner then says when to probe it. */
final class CommonOutage {
    private CommonOutage() {}

    static @Nullable Choice avoid(Shortlist round) {
        CallerView audience = round.audience;
        if (!audience.isAlone()) {
            return null;
        }
        Learner common = audience.common();
        Goal goal = common.terms().goal();
        int[] missed = Shortlist.those(
                round.probeable,
                arm -> audience.isLostToAll(arm)
                        && audience.own().standings().under(goal).isWithinBudget(arm));
        round.probeable = Shortlist.preferring(round.probeable, arm -> !Shortlist.has(missed, arm));
        round.contenders = Shortlist.preferring(round.contenders, arm -> !audience.isLostToAll(arm));

        int probed = round.isLive() && missed.length > 0
                ? common.safeguards().dueProbe(missed, goal, common.terms().seed())
                : -1;
        if (probed < 0) {
            return null;
        }
        common.noteProbe(probed);
        audience.own().noteProbe(probed);
        return Choice.probe(probed);
    }
}
