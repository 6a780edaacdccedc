package dev.tailbound.bandit.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class DiceTest {
    @Test
    void aKeyRestartsTheStreamWhateverWasDrawnBefore() {
        Dice used = new Dice();
        used.below(7);
        used.gamma(2.5);
        used.key(0, 1);
        Dice fresh = new Dice().key(0, 1);

        assertThat(List.of(used.below(1_000_000), used.gamma(3), used.normal()))
                .isEqualTo(List.of(fresh.below(1_000_000), fresh.gamma(3), fresh.normal()));
    }
}
