package dev.tailbound.releases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** A dump holds the checksums of its migrations, so this also fails when a released migration is edited. */
class StoredDataTest {
    /** Answers that were wrong, with the reason. The recorded files stay as they are. */
    private static final Map<Pattern, String> CORRECTED = Map.of(
            Pattern.compile("^0.1.0 .*/status #/arms/\\d+/(meanInterval|riskInterval|feasibleProbability)$"),
            "they ignored losses worse than any seen, and were given on a handful of losses",
            Pattern.compile(
                    "^0.1.0 .*(/status #/feasibility/probability|/timeline #/points/\\d+/feasibilityProbability)$"),
            "it was made from those probabilities",
            Pattern.compile("^0.2.0 POST .*/guarded/decisions/batch #/decisions/\\d+/(arm|reason|safeguard)$"),
            "a displaced subject went back and forth between arms, which also set the calls in flight for the next batch",
            Pattern.compile("^0.3.0 GET .*/routed/status #/lift/meanSaved(Interval)?$"),
            "both sides shared the arms' limits, so their difference was no saving",
            Pattern.compile("^0.3.0 GET .*/crowded/status #/arms/\\d+/loadCurve/\\d+/(mean|risk)$"),
            "they were steps, which hid a gradual rise, and are now a smooth fit to the same stored levels",
            Pattern.compile(
                    "^0.3.0 POST .*/crowded/decisions/batch #/decisions/\\d+/(arm|reason|safeguard|fallbacks)$"),
            "they went by those steps",
            Pattern.compile("^0.[23].0 GET .*(/guarded/status #|/attention #/experiments/0)/attention/1/detail$"),
            "it told the reader to look for a pin or sticky subjects, although the decisions showed neither");

    @ParameterizedTest
    @MethodSource("dev.tailbound.releases.Release#all")
    void opensWholeAndCarriesOn(Release release) {
        TestDatabase database = TestDatabase.create();
        database.jdbc().execute(release.read("dump.sql"));
        // Idempotency keys would otherwise have expired since the dump.
        database.jdbc().update("UPDATE remembered_reply SET created_at = now()");

        try (TestService service = TestService.start(database)) {
            for (String id : service.api().get(Simulation.PATH).json().findValuesAsString("id")) {
                new Simulation(service.api(), id).awaitDone();
            }
            assertThat(release.exchanges()).isNotEmpty();
            for (Exchange then : release.exchanges()) {
                Exchange now = then.repeatAt(service.api().url());
                assertThat(now.status()).as("%s: %s", then.path(), now.answer()).isEqualTo(then.status());
                assertHolds(now.answer(), then.answer(), release + " " + then.method() + " " + then.path() + " #");
            }
        }
    }

    @Test
    void anExperimentFromBeforeSafeguardsHasNoneUntilItIsPatched() {
        TestDatabase database = TestService.shared().database();
        String definition = "'key': 'from-before', 'arms': ['a'], 'tau': 1";
        Trial trial = TestService.shared().api().create(definition + ", 'safeguards': false");
        database.jdbc().update("UPDATE experiment SET safeguards = NULL WHERE key = 'from-before'");
        Supplier<JsonNode> createAgain = () ->
                trial.api().post("/v1/experiments", "{" + definition + "}").expect(200);

        assertThat(createAgain.get().path("safeguards").asBoolean()).isFalse();
        trial.patch("{'safeguards': true}").expect(200);
        assertThat(createAgain.get().path("safeguards").asBoolean()).isTrue();
        // Like release 0.1.0, this connection does not say which format it knows.
        assertThatThrownBy(() ->
                        database.jdbc().update("UPDATE experiment SET version = version + 1 WHERE key = 'from-before'"))
                .hasMessageContaining("Upgrade this replica");
    }

    /** An answer may have gained fields, a CSV file columns at its end, and a number may differ in its last digits from one JVM to the next. */
    private static void assertHolds(JsonNode now, JsonNode then, String where) {
        if (CORRECTED.keySet().stream().anyMatch(field -> field.matcher(where).find())) {
            assertThat(now.isMissingNode()).as(where).isFalse();
            return;
        }
        assertThat(now.getNodeType()).as(where).isEqualTo(then.getNodeType());
        if (then.isObject()) {
            then.forEachEntry((name, value) -> assertHolds(now.path(name), value, where + "/" + name));
        } else if (then.isArray()) {
            assertThat(now.size()).as(where).isEqualTo(then.size());
            for (int i = 0; i < then.size(); i++) {
                assertHolds(now.get(i), then.get(i), where + "/" + i);
            }
        } else if (then.isFloatingPointNumber()) {
            assertThat(now.asDouble()).as(where).isCloseTo(then.asDouble(), within(1e-9 * Math.abs(then.asDouble())));
        } else if (then.isString() && then.asString().contains("\r\n")) {
            assertThat(now.asString().lines().toList())
                    .as(where)
                    .zipSatisfy(
                            then.asString().lines().toList(),
                            (row, old) -> assertThat(row + ",").startsWith(old + ","));
        } else {
            assertThat((Object) now).as(where).isEqualTo(then);
        }
    }
}
