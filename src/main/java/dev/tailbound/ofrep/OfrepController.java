package dev.tailbound.ofrep;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.commit.SerialOrder;
import dev.tailbound.decision.Decide;
import dev.tailbound.decision.StandingArms;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.platform.database.Quarantine;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.text.Sha256;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.StateStore;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = OfrepController.PATH, produces = MediaType.APPLICATION_JSON_VALUE)
class OfrepController {
    static final String PATH = "/ofrep/v1/evaluate/flags";

    private static final int MAX_FLAGS = 500;

    private final SerialOrder<ExperimentState> order;
    private final JsonBodies bodies;
    private final Catalogue catalogue;
    private final StateStore store;
    private final StandingArms standing;
    private final Transactions transactions;
    private final Gate gate = new Gate(2, "bulk evaluations");

    record Flags(List<Evaluation> flags, Map<String, Boolean> metadata) {}

    OfrepController(
            SerialOrder<ExperimentState> order,
            JsonBodies bodies,
            Catalogue catalogue,
            StateStore store,
            Transactions transactions,
            StandingArms standing) {
        this.standing = standing;
        this.order = order;
        this.bodies = bodies;
        this.catalogue = catalogue;
        this.store = store;
        this.transactions = transactions;
    }

    @PostMapping("/{key}")
    Evaluation evaluate(@PathVariable String key, HttpServletRequest request) {
        return Evaluation.of(key, order.execute(key, bodies.read(request, Evaluate::read)));
    }

    /** Providers poll this for flags that they may never use, so it makes no decisions. */
    @PostMapping
    ResponseEntity<Flags> evaluateAll(HttpServletRequest request) {
        Decide options = bodies.read(request, Evaluate::read).decide();
        Flags flags = gate.pass(() -> standingFlags(options));
        String tag = '"'
                + HexFormat.of().formatHex(Sha256.start().digest(Json.MAPPER.writeValueAsBytes(flags)), 0, 16)
                + '"';
        return requireNonNullElse(request.getHeader(HttpHeaders.IF_NONE_MATCH), "")
                        .contains(tag)
                ? ResponseEntity.status(HttpStatus.NOT_MODIFIED).eTag(tag).build()
                : ResponseEntity.ok().eTag(tag).body(flags);
    }

    private Flags standingFlags(Decide options) {
        List<String> keys = catalogue.firstKeys(MAX_FLAGS + 1);
        List<Evaluation> flags = new ArrayList<>();
        keys.stream()
                .limit(MAX_FLAGS)
                .forEach(key -> Quarantine.read(
                                key,
                                () -> transactions.read(
                                        () -> store.loadIfPresent(key).flatMap(state -> standing.find(state, options))))
                        .flatMap(found -> found)
                        .map(found -> Evaluation.of(key, found))
                        .ifPresent(flags::add));
        return new Flags(flags, Map.of("truncated", keys.size() > MAX_FLAGS));
    }
}
