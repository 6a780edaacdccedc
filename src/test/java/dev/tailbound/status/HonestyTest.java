package dev.tailbound.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class HonestyTest {
    private final Api api = TestService.shared().api();

    @Test
    void anArmWithTwoLossesIsNeitherSafeNorBest() {
        Trial trial = api.create("'arms': ['new', 'known'], 'tau': 10");
        trial.importCsv("arm,loss\nnew,1\nnew,2").expect(200);
        assertThat(trial.status().at("/feasibility/probability").asDouble()).isBetween(0.5, 0.8);
        trial.importCsv("arm,loss\n" + "known,5\nknown,6\n".repeat(100)).expect(200);

        JsonNode thin = trial.armStatus("new");
        assertThat(Stream.of("meanInterval", "riskInterval", "feasibleProbability", "class")
                        .map(thin::path))
                .allMatch(JsonNode::isNull);
        assertThat(thin.path("enoughEvidence").asBoolean()).isFalse();
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("known");
    }

    /** The CVaR of a standard log-normal at 0.95 is e^½ Φ(1 - 1.645) / 0.05. */
    @ParameterizedTest
    @ValueSource(ints = {60, 200, 600})
    void theRiskIntervalHoldsTheTruthOfAHeavyTailAndAlwaysItsEstimate(int losses) {
        double truth = Math.exp(0.5) * 0.259511 / 0.05;
        List<String> arms =
                IntStream.range(0, 100).mapToObj(arm -> "'" + arm + "'").toList();
        Trial trial = api.unchecked().create("'tau': " + 0.85 * truth + ", 'arms': " + arms);
        Random random = new Random(losses);
        trial.importCsv(IntStream.range(0, 100 * losses)
                        .mapToObj(row -> row % 100 + "," + Math.exp(random.nextGaussian()))
                        .collect(Collectors.joining("\n", "arm,loss\n", "")))
                .expect(200);

        List<JsonNode> all = List.copyOf(trial.status().path("arms").values());
        long covered = all.stream()
                .filter(arm -> arm.at("/riskInterval/0").asDouble() <= truth
                        && truth <= arm.at("/riskInterval/1").asDouble())
                .count();
        System.out.printf("FIGURE %d%% coverage at %d losses%n", covered, losses);
        assertThat(covered).isGreaterThanOrEqualTo(75);
        assertThat(all)
                .filteredOn(arm -> arm.path("feasibleProbability").asDouble() >= 0.95)
                .hasSizeLessThan(12);
        assertThat(all)
                .allSatisfy(arm -> Stream.of("mean", "risk")
                        .forEach(figure -> assertThat(arm.path(figure).asDouble())
                                .isBetween(
                                        arm.at("/" + figure + "Interval/0").asDouble(),
                                        arm.at("/" + figure + "Interval/1").asDouble())));
    }

    @Test
    void anOutlierOnAnotherArmDoesNotPullAnIntervalOffItsEstimate() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 10");
        trial.importCsv("arm,loss\n" + "a,5\n".repeat(100) + "b,-1000\n".repeat(3))
                .expect(200);

        assertThat(trial.armStatus("a").at("/meanInterval/1").asDouble()).isGreaterThanOrEqualTo(5);
    }

    @Test
    void anErrorRateThatWasAlwaysZeroIsNotCertainToBeLow() {
        Trial trial = api.create("'arms': ['a'], 'alpha': 0, 'tau': 0.02");
        trial.importCsv("arm,loss\n" + "a,0\n".repeat(30)).expect(200);

        // Beta(1, 31) is below 0.02 with the chance 1 - 0.98^31.
        assertThat(trial.armStatus("a").path("feasibleProbability").asDouble()).isCloseTo(0.465, within(0.05));
    }

    @Test
    void identicalArmsAreTiedAndADearerOneIsNot() {
        List<Integer> ties = IntStream.range(0, 20)
                .mapToObj(seed -> {
                    Trial trial = api.unchecked().create("'arms': ['a', 'b', 'c'], 'tau': 100, 'seed': " + seed);
                    trial.play(2000, 100, Trial.gaussians(seed, 10, 1, 10, 1, 14, 1));
                    JsonNode tied = trial.status().path("tiedWith");
                    assertThat(tied.toString()).doesNotContain("c");
                    return tied.size();
                })
                .toList();

        assertThat(Collections.frequency(ties, 0)).isLessThan(2);
    }
}
