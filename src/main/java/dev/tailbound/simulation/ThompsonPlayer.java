package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.rule.Terms;

/** Decides and flags with the very code that serves a live experiment. */
final class ThompsonPlayer implements Player {
    private final Learner learner;
    private final int[] arms;

    ThompsonPlayer(Terms terms) {
        this.arms = terms.activeArms();
        this.learner = new Learner(terms, arms.length);
    }

    @Override
    public Learner learner() {
        return learner;
    }

    @Override
    public int play() {
        return learner.decide(arms).arm();
    }

    @Override
    public Verdict verdict() {
        Assessment last = learner.assess(Assessment.DRAWS, Draws.Recipe::draw);
        return new Verdict(last.flag(), last.isConfident());
    }
}
