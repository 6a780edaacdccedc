package dev.tailbound.bandit.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Play;
import java.util.List;
import org.junit.jupiter.api.Test;

class InFlightTest {
    private final Bandit bandit = new Bandit(2, 900, 1);
    private final Play run = new Play(bandit, 1).inBatchesOf(1);

    private void call(int arm, int calls, double took) {
        run.by(random -> new Caller(null, List.of(arm), null)).play(calls, call -> Answer.late(200, took));
    }

    private int inFlight(int arm) {
        return bandit.common().unanswered().inFlight(arm);
    }

    @Test
    void callsThatWereGivenUpDoNotComeBackWithTheArmsNextCall() {
        call(0, 50, Answer.NEVER);
        call(1, 100, 0);
        assertThat(inFlight(0)).isEqualTo(50);

        call(1, 2000, 0);
        assertThat(inFlight(0)).isZero();

        call(0, 1, Answer.NEVER);
        assertThat(inFlight(0)).isOne();
    }

    @Test
    void aLongSilenceDoesNotLengthenTheWaitForLaterCalls() {
        call(0, 1, Answer.NEVER);
        call(1, 20_000, 0);
        call(0, 1, Answer.NEVER);
        call(1, 2000, 0);

        assertThat(inFlight(0)).isZero();
    }
}
