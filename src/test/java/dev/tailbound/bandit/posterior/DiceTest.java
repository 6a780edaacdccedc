package dev.tailbound.bandit.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1.0001, 2, 5.5, 4000, 1e18})
    void gammasAreThoseOfTheLibrarysSampler(double shape) {
        long first = Dice.mix(1, 2);
        ContinuousSampler library = AhrensDieterMarsagliaTsangGammaSampler.of(
                new XoRoShiRo128PlusPlus(first, Dice.mix(first, 1) | 1), shape, 1);
        Dice dice = new Dice().key(1, 2);

        assertThat(DoubleStream.generate(() -> dice.gamma(shape)).limit(20_000).toArray())
                .isEqualTo(library.samples(20_000).toArray());
    }
}
