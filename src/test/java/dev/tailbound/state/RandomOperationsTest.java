package dev.tailbound.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.platform.database.Transactions;
import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** Two experiments get the same random requests. One stays in the cache, and the other is read afresh for each. */
class RandomOperationsTest {
    private static final int STEPS = 70;

    private final Api api = TestService.shared().api().unchecked();

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("operations.seeds", 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noSequenceBreaksARouteOrTellsTheCachedStateFromTheStoredOne(long seed) {
        RandomCaller caller = new RandomCaller(seed);
        String definition = caller.definition();
        Trial cached = api.create(definition);
        Trial reloaded = api.create(definition);
        Map<Integer, String> cachedIds = new HashMap<>();
        Map<Integer, String> reloadedIds = new HashMap<>();

        for (int step = 0; step < STEPS; step++) {
            Operation operation = caller.next();
            String where =
                    "step %d: %s %s %.200s".formatted(step, operation.method(), operation.path(), operation.body());
            String before = operation.path().equals("/evidence")
                    ? cached.get("/evidence").body()
                    : null;
            outdateCache(reloaded);
            Reply reply = operation.sendTo(cached, cachedIds);
            assertAlike(where, reply, operation.sendTo(reloaded, reloadedIds));
            caller.note(reply.json());

            if (before != null && reply.status() == 200 && !reply.body().contains("left out")) {
                assertThat(cached.get("/evidence").body()).as(where).isNotEqualTo(before);
            }
            String ofSegment = "/status?segment=" + RandomCaller.SEGMENTS.get(step % RandomCaller.SEGMENTS.size());
            for (String route : List.of("/status", ofSegment, "/segments", "/evidence")) {
                assertAlike(where + ", then " + route, cached.get(route), reloaded.get(route));
            }
        }
        for (String route : List.of("/timeline", "/incidents", "/decisions")) {
            assertAlike(route, cached.get(route), reloaded.get(route));
        }
    }

    private static void assertAlike(String where, Reply cached, Reply reloaded) {
        assertThat(cached.status()).as(where).isLessThan(500);
        assertThat(cached.body())
                .as(where)
                .doesNotContain("NaN", "Infinity")
                .doesNotContainPattern("\"(count|decisions|losses|pending|imported|evidence|inFlight)\":-");
        assertThat(withoutNamesAndTimes(reloaded)).as(where).isEqualTo(withoutNamesAndTimes(cached));
    }

    private static String withoutNamesAndTimes(Reply reply) {
        return reply.body().replaceAll("\"(id|decisionId|key|instance|at|\\w+At)\":\"[^\"]*\"", "");
    }

    private static void outdateCache(Trial trial) {
        TestService.shared()
                .context()
                .getBean(Transactions.class)
                .write(() -> TestService.shared()
                        .context()
                        .getBean(JdbcTemplate.class)
                        .update("UPDATE experiment SET revision = revision + 1 WHERE key = ?", trial.key()));
    }
}
