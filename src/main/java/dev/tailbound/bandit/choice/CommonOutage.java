package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Choice;
import org.jspecify.annotations.Nullable;

/** Keeps a segment that is alone from an arm that is lost to all. The common learner then says when to probe it. */
final class CommonOutage {
    private CommonOutage() {}

    static @Nullable Choice avoid(Shortlist round) {
        CallerView caller = round.caller;
        if (!caller.isAlone()) {
            return null;
        }
        Learner common = caller.common();
        Goal goal = common.settings().goal();
        int[] missed = Shortlist.those(
                round.probeable,
                arm -> caller.health().isOutForAll(arm)
                        && caller.own().standings().under(goal).isWithinBudget(arm));
        round.probeable = Shortlist.preferring(round.probeable, arm -> !Shortlist.has(missed, arm));
        round.contenders =
                Shortlist.preferring(round.contenders, arm -> !caller.health().isOutForAll(arm));

        int probed = round.isLive() && missed.length > 0 ? new Probes(common, common.standings()).due(missed) : -1;
        if (probed < 0) {
            return null;
        }
        common.noteProbe(probed);
        caller.own().noteProbe(probed);
        return Choice.probe(probed);
    }
}
