package dev.tailbound.decision;

import static dev.tailbound.bandit.world.Provider.around;
import static dev.tailbound.bandit.world.Provider.queue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.world.Calls;
import dev.tailbound.bandit.world.Providers;
import dev.tailbound.bandit.world.Worlds;
import dev.tailbound.support.Api;
import dev.tailbound.support.HttpRouter;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class LoadTest {
    private static final String THREE = "'arms': ['a', 'b', 'c'], 'tau': 900";
    private static final Providers QUEUES = Worlds.withBackups(Worlds::small).counting(1600, 3200);

    private final Api api = TestService.shared().api();

    private static List<String> arms(HttpRouter router) {
        return router.decisions().stream().map(Trial::arm).toList();
    }

    @Test
    void aFullArmSpillsOverOnAnyReplicaAndTheStatusStaysTrue() {
        Trial trial = api.create(THREE);
        HttpRouter onOne = new HttpRouter(api.create(THREE));
        HttpRouter onTwo = new HttpRouter(trial, trial.on(TestService.replica().api()));

        QUEUES.play(onOne, HttpRouter.BATCH, 1);
        Calls run = QUEUES.play(onTwo, HttpRouter.BATCH, 1);

        assertThat(arms(onTwo)).isEqualTo(arms(onOne));
        assertThat(run.share(0)).isBetween(0.45, 0.62);
        assertThat(onTwo.decisions())
                .filteredOn(made -> made.path("safeguard").asString("").equals("load"))
                .hasSizeGreaterThan(800)
                .noneMatch(made -> Trial.arm(made).equals("a"));
        assertThat(trial.status().path("attention")).isEmpty();
        assertThat(trial.status().at("/feasibility/flag").asBoolean()).isTrue();
        JsonNode full = trial.armStatus("a");
        double served = IntStream.range(0, run.all().size())
                .filter(call -> run.all().get(call).arm() == 0)
                .mapToDouble(call -> run.all().get(call).answer().loss())
                .average()
                .orElseThrow();
        assertThat(full.path("health").asString()).isEqualTo("steady");
        assertThat(full.path("mean").asDouble()).isCloseTo(served, within(10.0));
        assertThat(full.path("inFlight").asInt())
                .isPositive()
                .isEqualTo(full.path("pending").asInt());
        List<JsonNode> curve = List.copyOf(full.path("loadCurve").values());
        assertThat(curve).extracting(point -> point.path("inFlight").asInt()).isSorted();
        assertThat(curve.get(0).path("mean").asDouble()).isCloseTo(200, within(15.0));
        assertThat(curve.get(curve.size() - 1).path("mean").asDouble())
                .isGreaterThan(1.1 * curve.get(0).path("mean").asDouble());
        assertThat(trial.armStatus("c").path("loadCurve").isNull()).isTrue();

        trial.post("/resets", "{'arms': ['a']}").expect(200);
        assertThat(trial.armStatus("a").path("loadCurve").isNull()).isTrue();
    }

    /** Nothing waits for a missing report, which anyone leaves who tries a decision in Swagger UI. */
    @Test
    void eachLossShowsAtOnceAlthoughAnEarlierDecisionIsNeverReported() {
        Trial trial = api.create("'arms': ['a'], 'tau': 900");
        trial.decide();
        for (int losses = 1; losses <= 3; losses++) {
            int loss = 10 * losses;
            trial.reportAll(List.of(trial.decide()), arm -> loss);

            assertThat(trial.armStatus("a").path("mean").asDouble()).isCloseTo(5.0 * (losses + 1), within(1e-9));
        }
    }

    /** The segment with a budget of its own is told apart by an import, and so decides from its own evidence. */
    @Test
    void loadBelongsToTheArmWhicheverSegmentCausesIt() {
        Trial trial = api.create(THREE);
        trial.post(
                        "/evidence",
                        "{'evidence': [{'arm': 'c', 'segment': 's0', 'alone': true, 'count': 2, 'squaredWeight': 2, 'sumSquares': 200, 'values': [390, 410], 'weights': [1, 1]}]}")
                .expect(200);

        Calls run =
                QUEUES.play(new HttpRouter(batch -> ", 'segment': 's" + batch % 3 + "'", trial), HttpRouter.BATCH, 1);

        assertThat(run.mean()).isLessThan(1.05 * QUEUES.meanUnderLeastConnections(1));
        JsonNode alone = trial.get("/status?segment=s0").expect(200);
        assertThat(alone.path("mode").asString()).isEqualTo("alone");
        assertThat(alone.at("/arms/0/loadCurve"))
                .isNotEmpty()
                .isEqualTo(trial.armStatus("a").path("loadCurve"));
        assertThat(trial.status().path("attention")).isEmpty();
    }

    /** Together the arms can serve 60 + 40 calls a second. */
    @Test
    void outOfCapacityIsSaidOnlyWhileTheArmsCannotKeepUp() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 900");
        HttpRouter router = new HttpRouter(trial);
        Map<Integer, List<String>> codes = new HashMap<>();
        Providers world = Providers.of(0, 900, () -> List.of(Worlds.small(), queue(around(300), 12)))
                .at(second -> second > 25 && second < 42 ? 112 : 80)
                .counting(0, 8800);

        world.play(
                (caller, now) -> {
                    if (List.of(2000, 3900, 8792).contains(router.decisions().size())) {
                        codes.put(router.decisions().size(), trial.status().findValuesAsString("code"));
                    }
                    return router.route(caller, now);
                },
                HttpRouter.BATCH,
                1);

        assertThat(codes.get(2000)).isEmpty();
        assertThat(codes.get(3900)).contains("out-of-capacity").doesNotContain("none-within-budget", "arm-down");
        assertThat(codes.get(8792)).isEmpty();
    }

    @Test
    void cancelledCallsAreNotInFlightAndNoneAreCountedWithoutSafeguards() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        List<JsonNode> made = trial.decideMany(5);
        trial.cancel(made.get(0)).expect(204);
        trial.report(made.get(3), 1).expect(201);

        assertThat(trial.armStatus("a").path("inFlight").asInt()).isEqualTo(3);
        trial.patch("{'safeguards': false}").expect(200);
        assertThat(trial.armStatus("a").path("inFlight").isNull()).isTrue();
    }
}
