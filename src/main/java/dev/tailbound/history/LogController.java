package dev.tailbound.history;

import dev.tailbound.decision.DecisionLog;
import dev.tailbound.decision.LoggedDecision;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/v1/experiments/{key}/decisions")
class LogController {
    private final DecisionLog log;

    LogController(DecisionLog log) {
        this.log = log;
    }

    @GetMapping(path = "/{id}", produces = MediaType.APPLICATION_JSON_VALUE)
    LoggedDecision get(@PathVariable String key, @PathVariable String id) {
        return log.get(key, id);
    }
}
