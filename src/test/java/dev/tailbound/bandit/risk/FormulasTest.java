package dev.tailbound.bandit.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected figures were computed with SciPy, or by hand. */
class FormulasTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "0.5, 0.7978845608028654",
        "0.9, 1.754983319324869",
        "0.95, 2.0627128075074257",
        "0.99, 2.665214220345806",
        "0.999, 3.367090077063992"
    })
    void standardNormalCvar(double alpha, double expected) {
        assertThat(Tail.beyond(alpha).standardCvar()).isCloseTo(expected, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"CVAR, 14.125425615014851", "CVAR_PAPER, 194.12542561501468", "MEAN_VARIANCE, 9", "ENTROPIC, 11"})
    void risksOfAGaussian(RiskMeasure measure, double expected) {
        assertThat(new Budget(measure, Tail.beyond(0.95), 0.5, 0).riskOf(new Gaussian(10, 2)))
                .isCloseTo(expected, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"0, 2.5", "0.5, 3.5", "0.6, 3.625", "0.75, 4", "0.9999, 4"})
    void theBoundaryAtomCountsFractionally(double alpha, double expected) {
        assertThat(Discrete.of(4, 1, 3, 2).cvar(Tail.beyond(alpha))).isCloseTo(expected, within(1e-12));
    }

    @Test
    void anAddedAtomCountsAsSoManySamples() {
        Distribution joined = Discrete.of(1, 2, 3).withAtom(7, 2);

        assertThat(joined.mean()).isCloseTo(4, within(1e-12));
        assertThat(joined.variance()).isCloseTo(6.4, within(1e-12));
        assertThat(joined.cvar(Tail.beyond(0.2))).isCloseTo(4.75, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"1e-15, 0.5", "1, 0.6201145069582775", "1000, 0.9993068528194401", "1e100, 1"})
    void entropicRiskOfACoin(double gamma, double expected) {
        assertThat(Discrete.of(0, 1).entropic(gamma)).isCloseTo(expected, within(1e-12));
    }
}
