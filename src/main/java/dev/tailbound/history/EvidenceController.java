package dev.tailbound.history;

import dev.tailbound.commit.SerialOrder;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.idempotency.IdempotencyKey;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.state.ExperimentState;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = "/v1/experiments/{key}", produces = MediaType.APPLICATION_JSON_VALUE)
record EvidenceController(SerialOrder<ExperimentState> order, JsonBodies bodies, ChangeLog changes, Rebuilds rebuilds) {
    private static final int MAX_OBSERVATIONS = 1000;

    @PostMapping("/observations")
    Observe.Observed observe(@PathVariable String key, HttpServletRequest request) {
        List<Observation> observations = bodies.read(
                request,
                body -> body.object("observations").get("observations").items(0, MAX_OBSERVATIONS).stream()
                        .map(Observation::read)
                        .toList());
        List<?> sent = observations.stream().map(Observation::fingerprint).toList();
        return order.execute(
                key,
                IdempotencyKey.guardIfKeyed(
                        request, new Observe(observations), Observe.Observed.class, "observations", sent));
    }

    @PostMapping("/resets")
    Reset.Done reset(@PathVariable String key, HttpServletRequest request) {
        List<String> arms = bodies.read(
                request,
                body -> SharedFields.distinctArmNames(
                        body.object("arms").get("arms").items(1, Arm.MAX_ACTIVE)));
        return order.execute(
                key, IdempotencyKey.guardIfKeyed(request, new Reset(arms, changes), Reset.Done.class, "reset", arms));
    }

    @PostMapping("/rebuilds")
    Rebuilds.Rebuilt rebuild(@PathVariable String key) {
        return rebuilds.run(key);
    }

    @DeleteMapping(path = "/segments", produces = MediaType.ALL_VALUE)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteSegment(@PathVariable String key, @RequestParam(defaultValue = "") String segment) {
        order.execute(key, new DeleteSegment(SharedFields.segmentParameter(segment), changes));
    }
}
