package dev.tailbound.bandit.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.MixedWorld;
import dev.tailbound.bandit.world.MixedWorld.Feature;
import dev.tailbound.bandit.world.Play;
import java.util.EnumSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArmHealthTest {

    /** Whoever follows the incidents must know at any time which arms are down, however an outage has ended. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void theIncidentsAlwaysTellWhichArmsAreDown(long seed) {
        MixedWorld world =
                new MixedWorld(EnumSet.of(Feature.LOAD, Feature.OUTAGES, Feature.RESTRICTED, Feature.RESETS), seed);
        for (int stretch = 0; stretch < 60; stretch++) {
            world.play(150);
            world.bandit().endBatch();
            boolean[] isDown = new boolean[MixedWorld.ARMS];
            world.bandit()
                    .incidents()
                    .forEach(incident -> isDown[incident.arm()] = incident.direction() == Incident.Direction.WORSE);

            for (int arm = 0; arm < isDown.length; arm++) {
                assertThat(world.bandit().view().health().isDown(arm)).isEqualTo(isDown[arm]);
            }
        }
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
