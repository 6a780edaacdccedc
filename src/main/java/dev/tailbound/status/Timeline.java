package dev.tailbound.status;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.platform.http.Json;
import dev.tailbound.state.Snapshot;
import dev.tailbound.timeline.Checkpoint;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stored checkpoints and then the present, each already JSON. */
record Timeline(String key, @JsonRawValue String points) {
    static Timeline of(Snapshot read, List<String> stored, Assessment assessment) {
        String present = Json.MAPPER.writeValueAsString(Checkpoint.of(
                read.state(), assessment, assessment.probability(), read.state().writtenAt()));
        return new Timeline(
                read.state().experiment().key(),
                Stream.concat(stored.stream(), Stream.of(present)).collect(Collectors.joining(",", "[", "]")));
    }
}
