package dev.tailbound.bandit.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Calls;
import dev.tailbound.bandit.world.Providers;
import dev.tailbound.bandit.world.RandomWorld;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The learner beside the best of three balancers, in random worlds. {@code -Dsurvey.worlds} plays more of them. */
class SurveyTest {
    private static final int WORLDS = Integer.getInteger("survey.worlds", 20);

    /** The mean and the risk are over the balancer's. */
    private record Result(RandomWorld world, double mean, double risk, int incidents) {}

    private static Result play(RandomWorld world) {
        Calls balanced = world.providers().underTheBestBalancer(world.number());
        Bandit bandit = new Bandit(world.providers().size(), world.slack() * balanced.risk(), world.number());
        Calls run = world.providers().play(bandit, world.batch(), world.number());
        return new Result(
                world,
                run.mean() / balanced.mean(),
                run.risk() / balanced.risk(),
                bandit.incidents().size());
    }

    private static double typical(List<Result> results, ToDoubleFunction<Result> ratio) {
        return Math.exp(
                results.stream().mapToDouble(ratio).map(Math::log).average().orElseThrow());
    }

    @Test
    void theLearnerIsTypicallyAheadAndNeverFarBehind() {
        List<Result> results = LongStream.range(0, WORLDS)
                .mapToObj(RandomWorld::of)
                .map(SurveyTest::play)
                .toList();

        double mean = typical(results, Result::mean);
        double risk = typical(results, Result::risk);
        long behind = results.stream().filter(result -> result.mean() > 1.1).count();
        Result worst =
                results.stream().max(Comparator.comparingDouble(Result::mean)).orElseThrow();
        double falseIncidents = results.stream()
                .filter(result -> result.world().event() == RandomWorld.Event.NONE)
                .mapToInt(Result::incidents)
                .average()
                .orElseThrow();
        System.out.printf(
                "FIGURE mean %.3f, risk %.3f, %d of %d behind, %.2f false incidents; the worst is world %d (%s) at %.2f%n",
                mean,
                risk,
                behind,
                WORLDS,
                falseIncidents,
                worst.world().number(),
                worst.world().event(),
                worst.mean());
        assertThat(mean).isLessThan(0.9);
        assertThat(risk).isLessThan(0.9);
        // At one world in twenty, a sample of twenty has two by chance about a quarter of the time.
        assertThat(behind).isLessThanOrEqualTo(Math.max(2, WORLDS / 20));
        assertThat(worst.mean()).isLessThan(1.4);
        assertThat(falseIncidents).isLessThan(0.5);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3})
    void aLearnerThatIsStoredAndReadBackAfterEveryBatchDecidesTheSame(long number) {
        Providers providers = RandomWorld.of(number).providers().counting(0, 7000);

        Calls kept = providers.play(new Bandit(providers.size(), 1000, 1), 25, 1);
        Calls restored = providers.play(new Bandit(providers.size(), 1000, 1).restoringEachBatch(), 25, 1);

        assertThat(restored.arms()).isEqualTo(kept.arms());
    }
}
