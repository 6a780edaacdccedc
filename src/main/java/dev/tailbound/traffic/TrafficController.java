package dev.tailbound.traffic;

import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.QueryParameter;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
record TrafficController(TrafficReader reader) {
    @GetMapping(path = "/v1/experiments/{key}/traffic", produces = MediaType.APPLICATION_JSON_VALUE)
    TrafficOverTime traffic(
            @PathVariable String key,
            @RequestParam @Nullable String last,
            @RequestParam @Nullable String from,
            @RequestParam @Nullable String to,
            @RequestParam @Nullable String step,
            @RequestParam(defaultValue = "") String segment) {
        TimeRange range = new TimeRange(
                QueryParameter.duration("last", last),
                QueryParameter.time("from", from),
                QueryParameter.time("to", to),
                QueryParameter.duration("step", step));
        return reader.read(key, range, segment.isEmpty() ? null : SharedFields.segmentParameter(segment));
    }
}
