package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.bandit.traffic.Call;

/** Decides and flags with the very code that serves a live experiment. */
final class ThompsonPlayer implements Player {
    private final Learner learner;
    private final Chooser chooser;

    ThompsonPlayer(Terms terms) {
        this.learner = new Learner(terms, terms.activeArms().length);
        this.chooser = new Chooser(Audience.of(learner), Request.among(terms.activeArms()));
    }

    @Override
    public Learner learner() {
        return learner;
    }

    @Override
    public Call play() {
        return chooser.decide().call();
    }

    @Override
    public Verdict verdict() {
        Assessment last = Audience.of(learner).assess(Assessment.DRAWS, Draws.Recipe::draw);
        return new Verdict(last.flag(), last.isConfident());
    }
}
