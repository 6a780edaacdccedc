package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.routing.Baseline;
import dev.tailbound.bandit.routing.Lift;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.traffic.Call;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives the baseline its share of the rounds. Like the routing that it stands for, it ignores budgets and outages. */
final class BaselineShare {
    private BaselineShare() {}

    /** Only a decision tosses the coin. For a forecast or advice, the round is the learner's unless the baseline has every round. */
    static @Nullable Choice take(Shortlist round) {
        Baseline baseline = round.request.routing().baseline();
        // A sticky subject's calls are not left to chance, and so cannot be compared.
        if (baseline == null
                || baseline.share() == 0
                || round.isOverLimit
                || round.request.assignment() != null
                || baseline.weightOf(round.contenders) == 0) {
            return null;
        }
        Learner common = round.caller.common();
        long next = common.rounds() + 1;
        round.coin = new Call.Coin(
                baseline.share(),
                round.isLive() ? baseline.takes(common.settings().seed(), next) : baseline.share() == 1);
        round.ofBaseline = round.contenders;
        if (round.isLive()) {
            Lift.noteRound(common, round.request.routing(), isAnArmScarce(round));
        }
        if (!round.coin.isBaseline()) {
            return null;
        }
        int arm = round.isLive()
                ? baseline.pick(round.contenders, common.settings().seed(), next)
                : baseline.heaviest(round.contenders);
        return Choice.forced(arm, round.standingsAtLoad, Safeguard.BASELINE);
    }

    private static boolean isAnArmScarce(Shortlist round) {
        return Arrays.stream(round.full).anyMatch(arm -> round.quotas.awaitsRetryAfter(arm, round.request.now()))
                || Arrays.stream(round.contenders).anyMatch(round.standingsAtLoad::isCrowded);
    }

    /** Mixes the baseline's chances into the learner's, by arm. */
    static double[] mixInto(double[] chances, Shortlist round) {
        Baseline baseline = round.request.routing().baseline();
        if (baseline != null && round.coin != null) {
            double total = baseline.weightOf(round.ofBaseline);
            for (int arm = 0; arm < chances.length; arm++) {
                double weight = Shortlist.has(round.ofBaseline, arm) ? baseline.weightOf(arm) : 0;
                chances[arm] = (1 - baseline.share()) * chances[arm] + baseline.share() * weight / total;
            }
        }
        return chances;
    }
}
