package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Choice;
import org.jspecify.annotations.Nullable;

/** Keeps a segment that is alone from an arm that is out for all segments. The common learner then says when to probe that arm. */
final class CommonOutage {
    private CommonOutage() {}

    static @Nullable Choice avoid(Shortlist round) {
        CallerView caller = round.caller;
        if (!caller.isAlone()) {
            return null;
        }
        Learner common = caller.common();
        Goal goal = common.settings().goal();
        int[] outForAll = Shortlist.only(
                round.probeable,
                arm -> caller.health().isOutForAll(arm)
                        && caller.own().standings().under(goal).isWithinBudget(arm));
        round.probeable = Shortlist.preferring(round.probeable, arm -> !Shortlist.has(outForAll, arm));
        round.contenders =
                Shortlist.preferring(round.contenders, arm -> !caller.health().isOutForAll(arm));

        int probed =
                round.isLive() && outForAll.length > 0 ? new Probes(common, common.standings()).due(outForAll) : -1;
        if (probed < 0) {
            return null;
        }
        common.noteProbe(probed);
        caller.own().noteProbe(probed);
        return Choice.probe(probed);
    }
}
