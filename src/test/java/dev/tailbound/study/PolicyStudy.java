package dev.tailbound.study;

import dev.tailbound.files.LossFile;
import dev.tailbound.files.ReadContext;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Source;
import dev.tailbound.support.Api;
import dev.tailbound.support.RealLosses;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Prints the tables of docs/policies.md. Run it with {@code mvn test -Dtest=PolicyStudy}. */
class PolicyStudy {
    private static final List<String> LIVE = List.of("cvar-ts-empirical", "cvar-ts-gaussian", "cvar-ts-paper");

    private final Api api = TestService.shared().api().unchecked();

    @Test
    void calibration() {
        Calibration calibration = new Calibration(api, 500);
        System.out.println("| Losses | Policy | "
                + Calibration.HORIZONS.stream()
                        .map(horizon -> horizon + " rounds")
                        .collect(Collectors.joining(" | ")) + " | All |");
        for (String policy : LIVE) {
            for (String family : Calibration.FAMILIES) {
                List<Calibration.Count> counts = Calibration.HORIZONS.stream()
                        .map(horizon -> calibration.measure(family, policy, horizon))
                        .toList();
                System.out.printf(
                        "| %s | `%s` | %s | %s |%n",
                        family,
                        policy,
                        counts.stream().map(Object::toString).collect(Collectors.joining(" | ")),
                        counts.stream().reduce(Calibration.Count::plus).orElseThrow());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"flights_dca.csv, 130, 10000", "llm_ttft.csv, 380, 5000"})
    void realLosses(String name, double tau, int horizon) throws IOException {
        Map<String, List<Double>> samples = new LinkedHashMap<>();
        LossFile.open(
                        new Source(RealLosses.file(name), Long.MAX_VALUE),
                        Options.ofQuery(option -> List.of()),
                        ReadContext.withoutExperiment(List.of()))
                .read(row -> samples.computeIfAbsent(row.arm(), same -> new ArrayList<>())
                        .add(row.values()[0]));
        List<?> arms = samples.entrySet().stream()
                .map(arm -> Map.of("key", arm.getKey(), "samples", arm.getValue()))
                .toList();
        List<String> policies = Stream.concat(LIVE.stream(), Stream.of("mean-ts", "rc-lcb", "marab"))
                .toList();

        Map<String, Object> scenario = new HashMap<>(
                Map.of("arms", arms, "tau", tau, "policies", policies, "horizon", horizon, "runs", 100, "seed", 1));
        print(name, Simulation.run(api, scenario));
        scenario.putAll(Map.of("policies", List.of("cvar-ts-empirical"), "safeguards", true));
        print(name + ", with safeguards", Simulation.run(api, scenario));
    }

    private static void print(String name, JsonNode done) {
        for (JsonNode result : done.path("results")) {
            System.out.printf(
                    Locale.ROOT,
                    "| %s | `%s` | %.0f%% over budget | %.0f%% late to the best arm |%n",
                    name,
                    result.path("policy").asString(),
                    100 * result.path("overBudgetShare").asDouble(),
                    100 * result.path("lateOptimalShare").asDouble());
        }
    }
}
