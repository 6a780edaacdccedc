package dev.tailbound.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SettingsPatchTest {
    private final Api api = TestService.shared().api();

    @Test
    void settingsMergeAndTheFirstDefinitionIsStillARepeat() {
        String fields = "'key': 'patched-settings', 'arms': ['a'], 'tau': 1, 'lossRange': {'min': 0}, 'halfLife': 50";
        Trial trial = api.create(fields);

        JsonNode patched = trial.patch(
                        "{'lossRange': {'max': 9}, 'halfLife': null, 'lossTimeout': 'PT1H', 'timeoutLoss': 9, 'safeguards': false}")
                .expect(200);

        String changed =
                "{'halfLife':null,'lossTimeout':'PT1H','timeoutLoss':9.0,'lossRange':{'min':0.0,'max':9.0},'safeguards':false}";
        assertThat(trial.get("/changes").expect(200).at("/changes/0/change").toString())
                .isEqualTo(changed.replace('\'', '"'));
        assertThat(api.post("/v1/experiments", "{" + fields + "}").expect(200)).isEqualTo(patched);
        trial.report(trial.decide(), 10).expectInvalid("/loss");
        trial.patch("{'lossRange': {'max': 8}}").expectInvalid("/timeoutLoss");
        trial.patch("{'lossRange': {'min': 10}}").expectInvalid("/lossRange");
        trial.patch("{'timeoutLoss': null}").expectInvalid("/timeoutLoss");
        JsonNode removed =
                trial.patch("{'lossTimeout': null, 'lossRange': null}").expect(200);
        assertThat(List.of("lossTimeout", "timeoutLoss", "lossRange"))
                .allMatch(name -> removed.path(name).isNull());
    }

    /** The idle arm's 80 losses are 1,000 losses old when the half-life comes, and 100 more when it goes. */
    @Test
    void aHalfLifeAgesEvidenceOnlyWhileItIsSet() {
        Trial trial = api.create("'arms': ['idle', 'busy'], 'tau': 9");
        trial.importCsv("arm,loss\n" + "idle,2\n".repeat(80) + "busy,1\n".repeat(1000))
                .expect(200);

        trial.patch("{'halfLife': 7}").expect(200);
        trial.patch("{'halfLife': 100}").expect(200);
        assertThat(trial.armStatus("idle").path("evidence").asInt()).isEqualTo(80);
        trial.importCsv("arm,loss\n" + "busy,1\n".repeat(100)).expect(200);
        trial.patch("{'halfLife': null}").expect(200);
        trial.importCsv("arm,loss\n" + "busy,1\n".repeat(100)).expect(200);

        assertThat(trial.armStatus("idle").path("evidence").asInt()).isEqualTo(40);
    }

    @Test
    void safeguardsAreOnByDefaultExceptUnderThePapersPolicy() {
        String paper = "'arms': ['a'], 'tau': 1, 'policy': 'cvar-ts-paper'";

        assertThat(Stream.of("'arms': ['a'], 'tau': 1", paper, paper + ", 'safeguards': true")
                        .map(fields -> api.create(fields)
                                .get("")
                                .expect(200)
                                .path("safeguards")
                                .asBoolean()))
                .containsExactly(true, false, true);
        api.create("'key': 'unguarded', 'arms': ['a'], 'tau': 1, 'safeguards': false");
        api.post("/v1/experiments", "{'key': 'unguarded', 'arms': ['a'], 'tau': 1}")
                .expectProblem(409, "experiment-exists");
    }
}
