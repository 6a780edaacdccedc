package dev.tailbound.bandit.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.Exact;
import dev.tailbound.bandit.WildLosses;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.assessment.Forecast;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.risk.Tail;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.rule.ThompsonSampler;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class EvidencePropertiesTest {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    @Provide
    Arbitrary<double[]> losses() {
        return Arbitraries.doubles()
                .between(-1000, 1000)
                .array(double[].class)
                .ofMinSize(6)
                .ofMaxSize(400);
    }

    @Property(seed = "1")
    void incrementalMomentsEqualTheTwoPassOnes(@ForAll("losses") double[] losses) {
        Evidence evidence = learn(losses, 1, NEVER).arm(0);

        assertThat(evidence.moments().mean()).isCloseTo(Exact.mean(losses), within(1e-9));
        assertThat(evidence.observed().mean()).isCloseTo(Exact.mean(losses), within(1e-9));
        assertThat(evidence.moments().stdDev()).isCloseTo(Math.sqrt(Exact.sampleVariance(losses)), within(1e-8));
    }

    @Property(seed = "2")
    void forgettingGivesTheExponentiallyWeightedMean(
            @ForAll("losses") double[] losses, @ForAll @IntRange(min = 1, max = 500) int halfLife) {
        double weight = 0;
        double sum = 0;
        for (int i = 0; i < losses.length; i += 2) {
            double kept = Math.pow(0.5, (losses.length - 1.0 - i) / halfLife);
            weight += kept;
            sum += kept * losses[i];
        }
        MetricEvidence metricEvidence = learn(losses, 2, halfLife);

        assertThat(metricEvidence.arm(0).moments().mean()).isCloseTo(sum / weight, within(1e-8));
        assertThat(metricEvidence.arm(0).moments().weight() * metricEvidence.retained(0))
                .isCloseTo(weight, within(1e-9));
    }

    @Property(seed = "3")
    void lossesGatheredApartMergeToTheSameMoments(@ForAll("losses") double[] losses, @ForAll boolean forgets) {
        double halfLife = forgets ? 40 : NEVER;
        MetricEvidence merged = learn(Arrays.copyOf(losses, 4), 2, halfLife);
        merged.observeAll(learn(Arrays.copyOfRange(losses, 4, losses.length), 2, halfLife));
        MetricEvidence whole = learn(losses, 2, halfLife);

        assertThat(merged.arm(1).moments())
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) <= 1e-9 * (1 + Math.abs(a)), Double.class)
                .isEqualTo(whole.arm(1).moments());
        assertThat(merged.retained(1)).isEqualTo(whole.retained(1));
        assertThat(merged.exploringAtom())
                .isEqualTo(Arrays.stream(losses).sorted().toArray()[2]);
    }

    @Property(seed = "5", tries = 600)
    void nothingOverflowsOrTurnsIntoNan(
            @ForAll(supplier = WildLosses.class) double[] losses,
            @ForAll Model model,
            @ForAll RiskMeasure measure,
            @ForAll @IntRange(min = -1, max = 1) int parameterScale,
            @ForAll @IntRange(min = 0, max = 2) int memory) {
        MetricEvidence metricEvidence = learn(losses, 3, new double[] {1e-3, 1, NEVER}[memory]);
        Budget budget = new Budget(measure, Tail.beyond(0.9999), Math.pow(1e100, parameterScale), 0);

        Assessment assessment = new Assessment(
                new Standings(
                        new LearnerSettings(model, Goal.of(budget), 0, false, 3, Map.of()), List.of(metricEvidence)),
                new Assessment.Sampling(19, 0, Draws.Inputs::draw));

        for (int arm = 0; arm < 3; arm++) {
            // The status hides the draws of a forgotten arm, but decisions still use them.
            Draws draws =
                    new Draws.Inputs(model.posteriors(metricEvidence).apply(arm), 2e100, budget, 19, 0, arm).draw();
            assertThat(List.of(
                            assessment.standings().of(arm, 0).mean(),
                            assessment.standings().of(arm, 0).risk(),
                            draws.meanInterval().low(),
                            draws.meanInterval().high(),
                            draws.riskInterval().low(),
                            draws.riskInterval().high()))
                    .allMatch(Double::isFinite);
        }
        assertThat(Arrays.stream(Forecast.of(assessment, new int[] {0, 1, 2}, winner -> null))
                        .sum())
                .isCloseTo(1, within(1e-9));
    }

    @Property(seed = "6")
    void theDefaultPoliciesAreUnitFree(
            @ForAll("losses") double[] losses,
            @ForAll boolean empirical,
            @ForAll @IntRange(min = -30, max = 30) int power) {
        // A power of two scales without rounding, so every single choice must agree.
        double scale = Math.scalb(1.0, power);
        Model model = empirical ? Model.EMPIRICAL : Model.GAUSSIAN;
        LearnerSettings settings = new LearnerSettings(model, Goal.of(Budget.cvar(0.9, 0)), 7, true, 3, Map.of());
        ThompsonSampler plain = new ThompsonSampler(settings, List.of(learn(losses, 3, NEVER)));
        ThompsonSampler scaled = new ThompsonSampler(
                settings,
                List.of(learn(Arrays.stream(losses).map(loss -> loss * scale).toArray(), 3, NEVER)));

        int[] arms = {0, 1, 2};
        for (int round = 1; round <= 20; round++) {
            assertThat(scaled.choose(Goal.of(Budget.cvar(0.9, 700 * scale)), new long[3], arms, round, any -> null))
                    .isEqualTo(plain.choose(Goal.of(Budget.cvar(0.9, 700)), new long[3], arms, round, any -> null));
        }
    }

    private static MetricEvidence learn(double[] losses, int arms, double halfLife) {
        MetricEvidence metricEvidence = new MetricEvidence(arms, halfLife);
        for (int i = 0; i < losses.length; i++) {
            metricEvidence.observe(i % arms, losses[i]);
        }
        return metricEvidence;
    }
}
