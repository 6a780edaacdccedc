package dev.tailbound.status;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.decision.Checkpoint;
import dev.tailbound.decision.ExperimentState;
import dev.tailbound.platform.http.Json;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stored checkpoints and then the present, each already JSON. */
record Timeline(String key, @JsonRawValue String points) {
    static Timeline of(ExperimentState state, List<String> stored, Assessment assessment) {
        String present = Json.MAPPER.writeValueAsString(
                Checkpoint.of(state, assessment, assessment.probability(), state.writtenAt()));
        return new Timeline(
                state.experiment().key(),
                Stream.concat(stored.stream(), Stream.of(present)).collect(Collectors.joining(",", "[", "]")));
    }
}
