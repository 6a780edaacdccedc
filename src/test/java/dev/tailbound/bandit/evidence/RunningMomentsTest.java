package dev.tailbound.bandit.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunningMomentsTest {
    /** The values 4, 6, 9 and 13 have the mean 8, and their squared deviations are 16, 4, 1 and 25. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e9})
    void whatIsLeftHasItsOwnMeanAndSpread(double shift) {
        Moments removed = Moments.NONE.plus(shift + 1).plus(shift + 2);
        RunningMoments sum = new RunningMoments();
        sum.add(removed);
        sum.add(Moments.NONE.plus(shift + 4).plus(shift + 6));
        sum.add(Moments.NONE.plus(shift + 9).plus(shift + 13));

        sum.remove(removed);

        assertThat(sum.weight()).isEqualTo(4);
        assertThat(sum.mean()).isCloseTo(shift + 8, within(1e-9));
        assertThat(sum.moments().sumSquares()).isCloseTo(46, within(1e-9));
    }
}
