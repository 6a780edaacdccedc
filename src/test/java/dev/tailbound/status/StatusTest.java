package dev.tailbound.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.bandit.Exact;
import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class StatusTest {
    private final Api api = TestService.shared().api();

    @Test
    void agreesWithTheLossesThatWereSent() {
        Trial trial = api.create("'arms': ['a', 'b', 'c', 'd'], 'tau': 17");
        ToDoubleFunction<String> source = Trial.gaussians(1, 10, 7, 12, 1, 14, 1, 30, 1);
        Map<String, List<Double>> sent = new TreeMap<>();
        trial.play(3000, 200, arm -> {
            double loss = source.applyAsDouble(arm);
            sent.computeIfAbsent(arm, name -> new ArrayList<>()).add(loss);
            return loss;
        });
        Function<String, double[]> of =
                arm -> sent.get(arm).stream().mapToDouble(loss -> loss).toArray();
        ToDoubleFunction<String> excess = arm -> sent.get(arm).size() * (Exact.cvar(of.apply(arm), 0.95) - 17);

        JsonNode status = trial.status();

        assertThat(status.findValuesAsString("class"))
                .containsExactly("deceiver", "optimal", "suboptimal", "infeasible");
        for (JsonNode arm : status.path("arms")) {
            double[] losses = of.apply(arm.path("key").asString());
            assertThat(arm.path("losses").asInt()).isEqualTo(losses.length);
            assertThat(arm.path("mean").asDouble()).isCloseTo(Exact.mean(losses), within(1e-9));
            assertThat(arm.path("stdDev").asDouble()).isCloseTo(Math.sqrt(Exact.sampleVariance(losses)), within(1e-9));
            assertThat(arm.path("risk").asDouble()).isCloseTo(Exact.cvar(losses, 0.95), within(0.02));
            assertThat(arm.path("riskInterval").isNull()).isEqualTo(losses.length < 60);
        }
        double[] all =
                sent.keySet().stream().map(of).flatMapToDouble(Arrays::stream).toArray();
        assertThat(status.at("/served/mean").asDouble()).isCloseTo(Exact.mean(all), within(1e-9));
        assertThat(status.at("/served/risk").asDouble()).isCloseTo(Exact.cvar(all, 0.95), withinPercentage(0.5));
        assertThat(status.at("/regret/suboptimality").asDouble())
                .isCloseTo(
                        sent.get("c").size() * (Exact.mean(of.apply("c")) - Exact.mean(of.apply("b"))), within(1e-6));
        assertThat(status.at("/regret/infeasibility").asDouble())
                .isCloseTo(excess.applyAsDouble("a") + excess.applyAsDouble("d"), withinPercentage(1));
        assertThat(status.path("feasibility"))
                .isEqualTo(
                        Api.JSON.readTree("{\"flag\":true,\"probability\":1.0,\"confident\":true,\"lastDraw\":true}"));
    }

    @Test
    void isTheSameOnEveryReadAndReplicaUntilAWrite() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 2");
        trial.play(30, 2, Trial.gaussians(1, 0, 1, 0, 1));
        Reply first = trial.get("/status");
        Trial elsewhere = trial.on(TestService.replica().api());

        assertThat(elsewhere.status()).isEqualTo(first.json()).isEqualTo(trial.status());
        elsewhere.with("If-None-Match", first.header("ETag")).get("/status").expect(304);
        trial.decide();
        elsewhere.with("If-None-Match", first.header("ETag")).get("/status").expect(200);
    }

    @Test
    void selectionProbabilityForetellsTheTraffic() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 100, 'safeguards': false");
        trial.reportAll(
                trial.decideMany(30).stream()
                        .filter(decision -> !Trial.arm(decision).equals("c"))
                        .toList(),
                Trial.gaussians(1, 0, 1, 0.2, 1));
        JsonNode arms = trial.status().path("arms");

        List<String> served = trial.decideMany(1000).stream().map(Trial::arm).toList();

        assertThat(arms)
                .allSatisfy(
                        arm -> assertThat(Trial.share(served, arm.path("key").asString()))
                                .isCloseTo(arm.path("selectionProbability").asDouble(), within(0.06)));
    }

    @ParameterizedTest
    @CsvSource({"100, 1, 300", "0, 0, 100"})
    void aFewLossesGiveNoConfidenceHoweverClear(double tau, double probability, int needed) {
        Trial trial = api.create("'arms': ['a'], 'alpha': 0.9, 'tau': " + tau);
        trial.play(needed - 1, 1000, arm -> 1);

        assertThat(trial.status().at("/feasibility/probability").asDouble()).isEqualTo(probability);
        assertThat(trial.status().at("/feasibility/confident").asBoolean()).isFalse();
        trial.play(1, 1, arm -> 1);
        assertThat(trial.status().at("/feasibility/confident").asBoolean()).isTrue();
    }

    /** One loss of 1,000 among 1,000 adds 20 to a CVaR at 0.95, and one among 20,000 adds 1. */
    @Test
    void aSpikeOnAnotherArmWithholdsConfidenceUntilItCouldNotMatter() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 10");
        trial.importCsv("arm,loss\nb,1000\n" + "b,1\n".repeat(99) + "a,1\n".repeat(1000))
                .expect(200);

        assertThat(trial.status().at("/feasibility/confident").asBoolean()).isFalse();
        trial.importCsv("arm,loss\n" + "a,1\n".repeat(19_000)).expect(200);
        assertThat(trial.status().at("/feasibility/confident").asBoolean()).isTrue();
    }
}
