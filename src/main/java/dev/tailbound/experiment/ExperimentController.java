package dev.tailbound.experiment;

import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.http.QueryParameter;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = "/v1/experiments", produces = MediaType.APPLICATION_JSON_VALUE)
record ExperimentController(Catalogue catalogue, Revisions revisions, ChangeLog changes, JsonBodies bodies) {
    record Changes(List<ChangeLog.Entry> changes) {}

    record Listing(
            List<ExperimentView> experiments, @Nullable String nextCursor) {}

    @PostMapping
    ResponseEntity<ExperimentView> create(HttpServletRequest request) {
        Catalogue.Created created = catalogue.create(bodies.read(request, DefinitionReader::read));
        URI location = URI.create(request.getContextPath() + "/v1/experiments/"
                + created.experiment().key());
        return reply(created.isNew() ? ResponseEntity.created(location) : ResponseEntity.ok(), created.experiment());
    }

    @GetMapping
    Listing list(
            @RequestParam @Nullable String limit,
            @RequestParam(defaultValue = "") String cursor,
            @RequestParam(defaultValue = "") String search) {
        if (!search.matches("[\\w.-]{0,64}")) {
            return new Listing(List.of(), null);
        }
        if (!cursor.isEmpty() && !ExperimentKey.isValid(cursor)) {
            throw ProblemType.INVALID_REQUEST.because(
                    "The parameter cursor must be the nextCursor of an earlier page.");
        }
        Catalogue.Page page =
                catalogue.list(cursor, search, (int) QueryParameter.integer("limit", limit, 1, 1000, 100));
        return new Listing(page.experiments().stream().map(ExperimentView::of).toList(), page.nextCursor());
    }

    @GetMapping("/{key}")
    ResponseEntity<ExperimentView> get(@PathVariable String key) {
        return reply(ResponseEntity.ok(), catalogue.get(key));
    }

    @PatchMapping("/{key}")
    ResponseEntity<ExperimentView> patch(@PathVariable String key, HttpServletRequest request) {
        return reply(
                ResponseEntity.ok(),
                revisions.apply(key, bodies.read(request, Patch::read), request.getHeader(HttpHeaders.IF_MATCH)));
    }

    @GetMapping("/{key}/changes")
    Changes changes(@PathVariable String key, @RequestParam @Nullable String afterSequence) {
        return new Changes(
                changes.after(key, QueryParameter.integer("afterSequence", afterSequence, 0, Long.MAX_VALUE, 0)));
    }

    @DeleteMapping(path = "/{key}", produces = MediaType.ALL_VALUE)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable String key, HttpServletRequest request) {
        revisions.delete(key, request.getHeader(HttpHeaders.IF_MATCH));
    }

    private static ResponseEntity<ExperimentView> reply(ResponseEntity.BodyBuilder reply, Experiment experiment) {
        return reply.eTag(experiment.entityTag(experiment.revision())).body(ExperimentView.of(experiment));
    }
}
