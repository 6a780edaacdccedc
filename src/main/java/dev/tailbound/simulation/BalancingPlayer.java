package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Rank;
import dev.tailbound.bandit.rule.Rule;
import dev.tailbound.bandit.traffic.Call;
import org.jspecify.annotations.Nullable;

/** Least connections: the arm with the fewest calls unanswered, and a random one of those that tie. */
record BalancingPlayer(Learners learners, Dice dice) implements Player {
    @Override
    public Call play(@Nullable String segment, long now) {
        Learner learner = learners.common();
        Rule rule = new Rule(learner.settings().goal(), dice);
        for (int arm : learner.settings().activeArms()) {
            rule.offer(arm, new Rank(0, (double) learner.traffic().of(arm).pending(), true));
        }
        return learners.everyone().serve(rule.choice().arm(), Call.Kind.OPEN, null);
    }

    @Override
    public Verdict verdict(@Nullable String segment) {
        return new Verdict(null, false);
    }
}
