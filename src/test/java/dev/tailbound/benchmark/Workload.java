package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Experiments under the default policy, with 15 arms of 1,000 losses each. */
record Workload(Api api) {
    private static final List<String> ARMS =
            IntStream.range(0, 15).mapToObj(arm -> "arm-" + arm).toList();
    private static final String HISTORY = history(2);

    Trial idle(String key) {
        api.post("/v1/experiments", Map.of("key", key, "arms", ARMS, "tau", 150, "seed", 1))
                .expect(201);
        return new Trial(api, key);
    }

    Trial informed(String key) {
        Trial trial = idle(key);
        trial.importCsv(HISTORY).expect(200);
        return trial;
    }

    /** Its arms all have the same losses, so none can be dismissed and each stays in every draw. */
    Trial alike(String key) {
        Trial trial = idle(key);
        trial.importCsv(history(0)).expect(200);
        return trial;
    }

    Trial informedWithMetrics(String key) {
        api.post(
                        "/v1/experiments",
                        Map.of(
                                "key",
                                key,
                                "arms",
                                ARMS,
                                "tau",
                                150,
                                "seed",
                                1,
                                "minimize",
                                "cost",
                                "budgets",
                                List.of(Map.of("metric", "error", "alpha", 0, "tau", 0.05))))
                .expect(201);
        Random random = new Random(1);
        Trial trial = new Trial(api, key);
        trial.importCsv(HISTORY.lines()
                        .skip(1)
                        .map(row -> row + "," + Double.parseDouble(row.split(",", -1)[1]) / 100 + ","
                                + (random.nextInt(100) == 0 ? 1 : 0))
                        .collect(Collectors.joining("\n", "arm,loss,cost,error\n", "")))
                .expect(200);
        return trial;
    }

    /** Arms and losses. */
    static List<List<Object>> rows(int count, int arms) {
        Random random = new Random(count);
        return IntStream.range(0, count)
                .mapToObj(row -> List.<Object>of(
                        "arm-" + row % arms,
                        Math.rint(1e4 * (100 + 2 * (row % arms % 15) + 12 * random.nextGaussian())) / 1e4))
                .toList();
    }

    static void fillTo(Trial trial, long decisions) {
        long missing = decisions - trial.status().path("decisions").asLong();
        for (; missing > 0; missing -= 1000) {
            assertThat(trial.post("/decisions/batch", Map.of("count", Math.min(1000, missing)))
                            .status())
                    .isEqualTo(201);
        }
    }

    /** No two losses are equal, so every summary is full. */
    private static String history(int gapBetweenArms) {
        Random random = new Random(1);
        return IntStream.range(0, 15_000)
                .mapToObj(row ->
                        "arm-" + row % 15 + "," + (100 + gapBetweenArms * (row % 15) + 12 * random.nextGaussian()))
                .collect(Collectors.joining("\n", "arm,loss\n", "\n"));
    }
}
