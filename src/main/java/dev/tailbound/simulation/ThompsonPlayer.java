package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.ThompsonSampler;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides and flags with the very code that serves a live experiment. */
final class ThompsonPlayer implements Player {
    private final ThompsonSampler sampler;
    private final Supplier<Assessment> assessment;
    private final int[] arms;

    ThompsonPlayer(Model model, Budget budget, Knowledge knowledge, int[] arms, long seed) {
        this.sampler = new ThompsonSampler(model, budget, knowledge, seed, new Dice());
        this.assessment = () -> new Assessment(
                model, budget, knowledge, arms, new Assessment.Effort(Assessment.DRAWS, seed, Draws.Recipe::draw));
        this.arms = arms;
    }

    @Override
    public Choice choose(long[] served, long round) {
        return sampler.choose(served, arms, round);
    }

    @Override
    public Verdict verdict(@Nullable Boolean lastDraw) {
        Assessment last = assessment.get();
        return new Verdict(last.flag(), last.isConfident());
    }
}
