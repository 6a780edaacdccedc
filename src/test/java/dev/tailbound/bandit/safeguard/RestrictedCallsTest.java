package dev.tailbound.bandit.safeguard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.World;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RestrictedCallsTest {
    private static final Caller ONLY_THE_FIRST = new Caller(null, List.of(0), null);

    private final Random random = new Random(1);
    private final RestrictedCalls kinds = new RestrictedCalls();
    private long round;

    private void add(int calls, boolean isRestricted, double mean) {
        for (int i = 0; i < calls; i++) {
            kinds.add(isRestricted, ++round, Values.of(mean * Math.exp(0.2 * random.nextGaussian())));
        }
    }

    @Test
    void anOutageThatRestrictedCallsMeetFirstDoesNotMakeThemUnlike() {
        add(200, false, 200);
        add(20, true, 200);
        add(100, true, 30_000);
        add(3, false, 30_000);

        assertThat(kinds.areUnlike(round)).isFalse();
    }

    @Test
    void kindsThatHaveBecomeAlikeAreLearnedTogetherAgain() {
        add(100, true, 1600);
        add(100, false, 200);
        assertThat(kinds.areUnlike(round)).isTrue();

        add(3000, true, 200);
        add(100, false, 200);

        assertThat(kinds.areUnlike(round)).isFalse();
    }

    @Test
    void restrictedCallsAreLearnedFromOnceNoOpenCallHasComeForLong() {
        add(100, true, 1600);
        add(100, false, 200);

        add(20_000, true, 1600);

        assertThat(kinds.areUnlike(round)).isFalse();
    }

    /** The first arm's long calls keep its evidence fresh, and make it look the slower. */
    @Test
    void anArmThatHasHadOnlyRestrictedCallsIsTriedOnOpenOnes() {
        World world = call -> Answer.prompt((call.caller().eligible() != null ? 1600 : 200 + 150 * call.arm())
                * Math.exp(0.2 * random.nextGaussian()));
        Play run = new Play(new Bandit(2, 4000, 1), 1)
                .inBatchesOf(1)
                .by(any -> ONLY_THE_FIRST)
                .play(500, world)
                .by(dice -> dice.nextInt(5) == 0 ? ONLY_THE_FIRST : Caller.ANYONE)
                .play(4000, world);

        assertThat(run.lateShare(0)).isGreaterThan(0.95);
    }
}
