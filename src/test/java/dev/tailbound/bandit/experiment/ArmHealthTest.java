package dev.tailbound.bandit.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.routing.Limit;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.MixedWorld;
import dev.tailbound.bandit.world.MixedWorld.Feature;
import dev.tailbound.bandit.world.Play;
import java.util.EnumSet;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArmHealthTest {
    private static final Answer FAILURE = new Answer(new Outcome(Values.of(2700), Outcome.Ending.FAILED, null), 0);

    /** Whoever follows the incidents must know at any time which arms are down, however an outage has ended. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void theIncidentsAlwaysTellWhichArmsAreDown(long seed) {
        MixedWorld world =
                new MixedWorld(EnumSet.of(Feature.LOAD, Feature.OUTAGES, Feature.RESTRICTED, Feature.RESETS), seed);
        for (int stretch = 0; stretch < 60; stretch++) {
            world.play(150);

            boolean[] isDown = new boolean[MixedWorld.ARMS];
            world.bandit()
                    .incidents()
                    .forEach(incident -> isDown[incident.arm()] = incident.direction() == Incident.Direction.WORSE);

            for (int arm = 0; arm < isDown.length; arm++) {
                assertThat(world.bandit().view().health().isDown(arm)).isEqualTo(isDown[arm]);
            }
        }
    }

    /** One early failure is most of an arm's calls, but shows too little to take away a share that was promised. */
    @ParameterizedTest
    @CsvSource({"2, true", "1000, false"})
    void aMinimumYieldsOnlyOnceSeveralFailuresAreMostOfTheCalls(int failures, boolean holds) {
        Routing minimum = new Routing(Map.of(1, new Limit(null, null, null, 0.2)), null);
        AtomicInteger left = new AtomicInteger(failures);

        Play run = new Play(new Bandit(2, 900, 1).routedBy(minimum), 1)
                .inBatchesOf(1)
                .play(
                        100,
                        call -> call.arm() == 1 && left.getAndDecrement() > 0
                                ? FAILURE
                                : Answer.prompt(200 + 100 * call.arm()));

        assertThat(run.calls().to(1)).isBetween(holds ? 18L : 3L, holds ? 25L : 6L);
    }

    /** No arm is within budget here, so only the reported failures can show which one is broken. */
    @Test
    void aSubjectLeavesAnArmThatFailsMostCallsAsAMinimumDoes() {
        Caller subject = new Caller(null, null, "subject");

        Play run = new Play(new Bandit(2, 900, 1), 1)
                .inBatchesOf(1)
                .by(random -> subject)
                .play(100, call -> call.arm() == 0 ? FAILURE : Answer.prompt(1000));

        assertThat(run.calls().to(0)).isBetween(3L, 10L);
    }

    @Test
    void failuresFromBeforeAResetDoNotCount() {
        Bandit bandit = new Bandit(2, 900, 1);
        IntStream.range(0, 3).forEach(call -> bandit.observe(Caller.ANYONE, 0, FAILURE.outcome(), 0));
        assertThat(bandit.view().health().works(0)).isFalse();

        bandit.reset(0);
        bandit.observe(Caller.ANYONE, 0, FAILURE.outcome(), 0);

        assertThat(bandit.view().health().works(0)).isTrue();
    }

    @Test
    void aSlowdownThatLastsBecomesTheArmsNormalFigures() {
        Play run = new Play(new Bandit(2, 900, 1), 1)
                .play(
                        9000,
                        call -> Answer.prompt((call.arm() == 1 ? 300 : call.round() < 1000 ? 200 : 400)
                                + 10 * call.random().nextGaussian()));

        assertThat(run.bandit().incidents())
                .extracting(Incident::direction, Incident::isCleared)
                .containsExactly(tuple(Incident.Direction.WORSE, false), tuple(Incident.Direction.BETTER, true));
        assertThat(run.bandit().incidents().get(1).after().mean()).isCloseTo(400, within(10.0));
        assertThat(run.bandit().view().health().of(0)).isEqualTo(Health.STEADY);
    }
}
