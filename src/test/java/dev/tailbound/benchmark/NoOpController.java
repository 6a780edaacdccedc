package dev.tailbound.benchmark;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.decision.Decision;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The ceiling that the web stack sets: the same filters and a reply of the same shape, with no work. */
@RestController
@ConditionalOnProperty("benchmark.no-op")
class NoOpController {
    static final String PATH = "/v1/no-op/experiment/decisions";

    @PostMapping(path = "/v1/no-op/{key}/decisions", produces = MediaType.APPLICATION_JSON_VALUE)
    @ResponseStatus(HttpStatus.CREATED)
    Decision reply(@PathVariable String key) {
        return new Decision("0123456789abcdef0123456789abcdef", 1, key, Reason.WITHIN_BUDGET, null, null);
    }
}
