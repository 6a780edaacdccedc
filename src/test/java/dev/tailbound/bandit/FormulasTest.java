package dev.tailbound.bandit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

    @ParameterizedTest
    @CsvSource({"1e-15, 0.5", "1, 0.6201145069582775", "1000, 0.9993068528194401", "1e100, 1"})
    void entropicRiskOfACoin(double gamma, double expected) {
        assertThat(Discrete.of(0, 1).entropic(gamma)).isCloseTo(expected, within(1e-12));
    }

    @Test
    void algorithmOneAfterThreeLosses() {
        Knowledge knowledge = new Knowledge(1, Double.POSITIVE_INFINITY);
        DoubleStream.of(1, 2, 4).forEach(loss -> knowledge.observe(0, loss));

        GaussianPosterior posterior =
                (GaussianPosterior) Model.PAPER.posteriors(knowledge).apply(0);

        assertThat(posterior.mean()).isCloseTo(2.3333333333333335, within(1e-14));
        assertThat(posterior.count()).isEqualTo(3);
        assertThat(posterior.shape()).isEqualTo(2);
        assertThat(posterior.rate()).isCloseTo(2.8333333333333335, within(1e-14));
    }

    @Test
    void aFeasibleInstanceHasFourClassesAndTwoRegrets() {
        Instance instance = instance(10);

        assertThat(IntStream.range(0, 4).mapToObj(instance::classOf))
                .containsExactly(ArmClass.DECEIVER, ArmClass.OPTIMAL, ArmClass.SUBOPTIMAL, ArmClass.INFEASIBLE);
        assertThat(instance.regret(new long[] {1, 10, 100, 1000})).isEqualTo(new Regret(300.0, 1002.0, null));
    }

    @Test
    void anInfeasibleInstanceHasOnlyTheRiskRegret() {
        Instance instance = instance(5);

        assertThat(instance.optimalArm()).isEqualTo(2);
        assertThat(instance.regret(new long[] {1, 10, 100, 1000})).isEqualTo(new Regret(null, null, 6 + 40 + 5000.0));
    }

    private static Instance instance(double tau) {
        List<Profile> arms = List.of(new Profile(1, 12), new Profile(2, 10), new Profile(5, 6), new Profile(7, 11));
        return Instance.of(arms::get, new int[] {0, 1, 2, 3}, Budget.cvar(0.95, tau));
    }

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
