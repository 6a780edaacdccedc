package dev.tailbound.decision;

import static dev.tailbound.support.Trial.gaussians;
import static dev.tailbound.support.Trial.share;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForgettingTest {
    private final Api api = TestService.shared().api();

    @ParameterizedTest
    @ValueSource(strings = {"cvar-ts-empirical", "cvar-ts-gaussian"})
    void anArmThatWorsensIsLeftAndComesBackOnceItRecovers(String policy) {
        List<List<String>> runs = IntStream.range(0, 2)
                .mapToObj(seed -> drift("'halfLife': 1000, 'policy': '" + policy + "'", seed))
                .toList();

        for (List<String> arms : runs) {
            System.out.printf(
                    "FIGURE %s: %.3f to the second arm, then %.3f to the first%n",
                    policy, share(arms.subList(6000, 7000), "b"), share(arms.subList(14_000, 15_000), "a"));
        }
        assertThat(runs).allSatisfy(arms -> {
            assertThat(share(arms.subList(6000, 7000), "b")).isGreaterThanOrEqualTo(0.9);
            assertThat(share(arms.subList(14_000, 15_000), "a")).isGreaterThanOrEqualTo(0.9);
        });
    }

    @Test
    void withoutForgettingItNeverComesBack() {
        assertThat(share(drift("'policy': 'cvar-ts-empirical'", 0).subList(14_000, 15_000), "a"))
                .isLessThan(0.1);
    }

    private List<String> drift(String fields, int seed) {
        Trial trial =
                api.create("'arms': ['a', 'b', 'c'], 'tau': 200, 'safeguards': false, 'seed': " + seed + ", " + fields);
        ToDoubleFunction<String> healthy = gaussians(seed, 100, 10, 120, 10, 140, 10);
        return Stream.of(healthy, gaussians(seed + 100, 180, 40, 120, 10, 140, 10), healthy)
                .flatMap(losses -> trial.play(5000, 50, losses).stream())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cvar-ts-empirical", "cvar-ts-gaussian", "cvar-ts-paper"})
    void weightsThatDecayToNothingCauseNoNan(String policy) {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 200, 'halfLife': 0.5, 'policy': '" + policy + "'");
        trial.play(10, 2, gaussians(1, 1, 1, 5, 1));
        trial.importCsv("arm,loss\n" + "a,1\na,2\n".repeat(2000)).expect(200);

        assertThat(trial.armStatus("b").path("mean").asDouble()).isGreaterThan(2);
        assertThat(trial.play(100, 10, gaussians(1, 1, 1, 5, 1))).contains("a", "b");
        assertThat(trial.get("/timeline").expect(200).toString()).doesNotContain("NaN");
    }

    @Test
    void aForgottenArmIsTriedAgainButNotCalledSafe() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 5, 'halfLife': 100");

        trial.importCsv("arm,loss\n" + "a,0\na,20\n".repeat(1000)).expect(200);
        trial.importCsv("arm,loss\n" + "b,0\nb,20\n".repeat(2000)).expect(200);

        assertThat(trial.status().at("/feasibility/flag").toString()).isEqualTo("false");
        assertThat(trial.status().at("/feasibility/confident").toString()).isEqualTo("false");
        assertThat(trial.armStatus("a").path("feasibleProbability").isNull()).isTrue();
        assertThat(Trial.arm(trial.decide())).isEqualTo("a");
    }

    @Test
    void anArmThatIsAllButForgottenSurvivesANewHalfLife() {
        Trial trial = TestService.shared().api().create("'arms': ['a', 'b', 'c'], 'tau': 9, 'halfLife': 100");
        trial.importCsv("arm,loss\nb,2\nb,4\nc,5\nc,5").expect(200);
        trial.patch("{'pinnedArm': 'a'}").expect(200);
        trial.play(6000, 1000, arm -> 1);
        trial.patch("{'halfLife': 1000, 'pinnedArm': null}").expect(200);

        assertThat(trial.armStatus("b").path("mean").asDouble()).isCloseTo(3, within(0.01));
        trial.decide();
        // As release 0.2.0 stored it.
        TestService.shared()
                .database()
                .jdbc()
                .update(
                        "UPDATE evidence SET centroids = '' WHERE arm = 2 AND experiment_id = (SELECT id FROM experiment WHERE key = ?)",
                        trial.key());
        assertThat(trial.armStatus("c").path("risk").asDouble()).isCloseTo(5, within(1e-9));
    }
}
