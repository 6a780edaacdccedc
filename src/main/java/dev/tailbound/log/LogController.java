package dev.tailbound.log;

import dev.tailbound.platform.http.QueryParameter;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/v1/experiments/{key}/decisions")
record LogController(DecisionLog log, CsvExport export) {
    record Page(List<LoggedDecision> decisions, long latestRound) {}

    @GetMapping(path = "/{id}", produces = MediaType.APPLICATION_JSON_VALUE)
    LoggedDecision get(@PathVariable String key, @PathVariable String id) {
        return log.get(key, id);
    }

    @GetMapping(produces = MediaType.APPLICATION_JSON_VALUE)
    Page page(
            @PathVariable String key, @RequestParam @Nullable String afterRound, @RequestParam @Nullable String limit) {
        DecisionLog.Page page =
                log.after(key, round(afterRound), (int) QueryParameter.integer("limit", limit, 1, 1000, 100));
        return new Page(page.decisions(), page.latestRound());
    }

    @GetMapping(produces = "text/csv")
    void export(@PathVariable String key, @RequestParam @Nullable String afterRound, HttpServletResponse response) {
        export.write(key, round(afterRound), response);
    }

    private static long round(@Nullable String afterRound) {
        return QueryParameter.integer("afterRound", afterRound, 0, Long.MAX_VALUE, 0);
    }
}
