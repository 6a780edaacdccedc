package dev.tailbound.bandit.choice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.routing.Limit;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.World;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Fallbacks, flags and the recommended arm must agree with what decisions do. */
class AdviceTest {
    private static final World HEALTHY =
            call -> Answer.prompt(200 + 100 * call.arm() + 10 * call.random().nextGaussian());

    private static Chooser chooser(Play run) {
        return run.bandit().chooser(run.bandit().view(), Caller.ANYONE, run.now());
    }

    /** The rest is too young to have been confirmed by trial calls, but decisions already pass the arm over. */
    @Test
    void anArmThatRestsIsNotRecommendedAndIsTheLastFallback() {
        Play run = new Play(new Bandit(3, 900, 1), 1)
                .inBatchesOf(1)
                .play(500, HEALTHY)
                .play(25, call -> call.arm() == 0 ? Answer.CANCELLED : HEALTHY.answer(call));

        assertThat(run.latest(3).with(Safeguard.REST)).isEqualTo(3);
        assertThat(chooser(run).recommended(run.bandit().assess())).isEqualTo(1);
        assertThat(chooser(run).fallbacksFor(1)).containsExactly(2, 0);
    }

    @Test
    void anArmAtItsLimitIsStillRecommendedButIsNoFallback() {
        Routing once =
                new Routing(Map.of(0, new Limit(null, new Limit.Rate(100, Duration.ofHours(1)), null, null)), null);
        Play run = new Play(new Bandit(3, 900, 1).routedBy(once), 1).play(500, HEALTHY);

        assertThat(chooser(run).recommended(run.bandit().assess())).isZero();
        assertThat(chooser(run).fallbacksFor(1)).containsExactly(2);
    }

    @Test
    void anArmThatIsDownButStillTheLeastRiskyIsWhatAFlagGives() {
        Play run = new Play(new Bandit(2, 900, 1), 1)
                .play(1000, call -> Answer.prompt(call.arm() == 1 ? 5000 : call.round() < 500 ? 200 : 1000));

        assertThat(run.bandit().view().health().isDown(0)).isTrue();
        assertThat(run.latest(100).share(0)).isGreaterThan(0.9);
        assertThat(chooser(run).byEstimates(run.bandit().assess()).arm()).isZero();
    }
}
