package dev.tailbound.decision;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.commit.SerialOrder;
import dev.tailbound.idempotency.IdempotencyKey;
import dev.tailbound.log.DecisionId;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.state.ExperimentState;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = "/v1/experiments/{key}", produces = MediaType.APPLICATION_JSON_VALUE)
record DecisionController(SerialOrder<ExperimentState> order, JsonBodies bodies) {
    private static final int MAX_BATCH = 1000;

    record LossResults(List<LossResult> results) {}

    @PostMapping("/decisions")
    ResponseEntity<Decision> decide(@PathVariable String key, HttpServletRequest request) {
        Decide decide = bodies.read(
                request, body -> Decide.read(1, body.object(Decide.OPTIONS, List.of()), body.get("subject")));
        List<Decision> made = decideOnce(key, decide, "decision", request).decisions();
        if (made.isEmpty()) {
            throw ProblemType.ARM_CONFLICT.because(
                    "Every eligible arm is in triedArms, is at a limit, or is resting. Give up this call, or ask again without triedArms.");
        }
        return ResponseEntity.status(HttpStatus.CREATED).body(made.get(0));
    }

    @PostMapping("/decisions/batch")
    ResponseEntity<Decide.Decisions> decideMany(@PathVariable String key, HttpServletRequest request) {
        Decide decide = bodies.read(request, body -> {
            Field count = body.object(List.of("count"), Decide.OPTIONS).get("count");
            return Decide.read(count.integer(1, MAX_BATCH), body, body.get("subject"));
        });
        return ResponseEntity.status(HttpStatus.CREATED).body(decideOnce(key, decide, "batch", request));
    }

    @DeleteMapping(path = "/decisions/{id}", produces = MediaType.ALL_VALUE)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void cancel(@PathVariable String key, @PathVariable String id) {
        // No decision has round 0, and asking for it still tells a missing experiment from a missing decision.
        order.execute(key, new Cancel(requireNonNullElse(DecisionId.parse(id), new DecisionId(0, 0))));
    }

    @PostMapping("/losses")
    ResponseEntity<LossResult> report(@PathVariable String key, HttpServletRequest request) {
        LossResult result = order.execute(key, new Report(List.of(bodies.read(request, Report.Item::read))))
                .get(0);
        String detail = requireNonNullElse(result.detail(), "");
        return switch (result.status()) {
            case RECORDED -> ResponseEntity.status(HttpStatus.CREATED).body(result);
            case DUPLICATE -> ResponseEntity.ok(result);
            case CONFLICT -> throw ProblemType.LOSS_CONFLICT.because(detail);
            case EXPIRED -> throw ProblemType.LOSS_EXPIRED.because(detail);
            case UNKNOWN -> throw DecisionId.notFound();
            case INVALID -> throw Problem.at(requireNonNullElse(result.pointer(), "/loss"), detail);
        };
    }

    @PostMapping("/losses/batch")
    LossResults reportMany(@PathVariable String key, HttpServletRequest request) {
        List<Report.Item> items = bodies.read(
                request,
                body -> body.object("losses").get("losses").items(0, MAX_BATCH).stream()
                        .map(Report.Item::readOrFault)
                        .toList());
        return new LossResults(order.execute(key, new Report(items)));
    }

    private Decide.Decisions decideOnce(String key, Decide decide, String route, HttpServletRequest request) {
        return order.execute(
                key, IdempotencyKey.guardIfKeyed(request, decide, Decide.Decisions.class, decide.fingerprint(route)));
    }
}
