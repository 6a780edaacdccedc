package dev.tailbound.status;

import dev.tailbound.experiment.SharedFields;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.WebRequest;

@RestController
@RequestMapping(path = "/v1/experiments/{key}", produces = MediaType.APPLICATION_JSON_VALUE)
record StatusController(Statuses statuses) {
    @GetMapping("/status")
    @Nullable
    ResponseEntity<Status> status(
            @PathVariable String key, @RequestParam(defaultValue = "") String segment, WebRequest request) {
        return reply(statuses.status(
                key, segment.isEmpty() ? null : SharedFields.segmentParameter(segment), request::checkNotModified));
    }

    @GetMapping("/segments")
    @Nullable
    ResponseEntity<SegmentSummary.Listing> segments(@PathVariable String key, WebRequest request) {
        return reply(statuses.segments(key, request::checkNotModified));
    }

    @GetMapping("/timeline")
    @Nullable
    ResponseEntity<Timeline> timeline(@PathVariable String key, WebRequest request) {
        return reply(statuses.timeline(key, request::checkNotModified));
    }

    /** With no body, the check of the entity tag has already answered 304. */
    private static <T> @Nullable ResponseEntity<T> reply(@Nullable T body) {
        return body == null
                ? null
                : ResponseEntity.ok().cacheControl(CacheControl.noCache()).body(body);
    }
}
