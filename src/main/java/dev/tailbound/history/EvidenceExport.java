package dev.tailbound.history;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.http.Json;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.StateStore;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JsonGenerator;

/** Streams all that an experiment has learned. It holds no connection while the client reads. */
@RestController
class EvidenceExport {
    private final Transactions transactions;
    private final StateStore store;
    private final Gate gate = new Gate(3, "exports of evidence");

    EvidenceExport(Transactions transactions, StateStore store) {
        this.transactions = transactions;
        this.store = store;
    }

    @GetMapping(path = "/v1/experiments/{key}/evidence", produces = MediaType.APPLICATION_JSON_VALUE)
    void export(@PathVariable String key, HttpServletResponse response) {
        ExperimentKey.checked(key);
        gate.pass(() -> {
            ExperimentState state = transactions.read(() -> store.load(key));
            List<String> segments = transactions.read(() -> store.segmentsOf(state.experiment()));
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            try {
                write(state, segments, Json.MAPPER.createGenerator(response.getOutputStream()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return key;
        });
    }

    /** The generator is never closed on failure: that would end the stream as if it were complete. */
    private void write(ExperimentState state, List<String> segments, JsonGenerator json) {
        json.writeStartObject().writeArrayPropertyStart("evidence");
        PortableEvidence.allOf(state.experiment(), state.common(), null, false).forEach(json::writePOJO);
        for (String name : segments) {
            CallerView segment = transactions.read(() -> state.learners().peek(name));
            PortableEvidence.allOf(state.experiment(), segment.own(), name, segment.isAlone())
                    .forEach(json::writePOJO);
        }
        json.writeEndArray().writeEndObject().close();
    }
}
