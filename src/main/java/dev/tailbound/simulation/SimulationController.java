package dev.tailbound.simulation;

import dev.tailbound.experiment.SharedFields;
import dev.tailbound.files.Upload;
import dev.tailbound.files.Uploads;
import dev.tailbound.files.common.Option;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.QueryParameter;
import dev.tailbound.platform.text.Sha256;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

@RestController
@RequestMapping(path = "/v1/simulations", produces = MediaType.APPLICATION_JSON_VALUE)
class SimulationController {
    private final Simulations simulations;
    private final Worker worker;
    private final JsonBodies bodies;
    private final Uploads uploads;
    /** A scenario takes megabytes until it is stored. */
    private final Gate gate = new Gate(3, "simulation requests");

    record Listing(List<Job> simulations) {}

    SimulationController(Simulations simulations, Worker worker, JsonBodies bodies, Uploads uploads) {
        this.uploads = uploads;
        this.simulations = simulations;
        this.worker = worker;
        this.bodies = bodies;
    }

    @PostMapping
    ResponseEntity<Job> submit(HttpServletRequest request) {
        return accepted(gate.pass(() -> simulations.submit(bodies.read(request, ScenarioReader::read))), request);
    }

    @PostMapping("/backtests")
    ResponseEntity<Job> backtest(HttpServletRequest request) {
        Upload.requireFileType(request);
        double tau = QueryParameter.number("tau", request.getParameter("tau"), null);
        double alpha = QueryParameter.number("alpha", request.getParameter("alpha"), SharedFields.DEFAULT_ALPHA);
        long seed = QueryParameter.integer("seed", request.getParameter("seed"), 0, Long.MAX_VALUE, 0);
        List<String> known = Stream.concat(
                        Stream.of("tau", "alpha", "seed"),
                        Stream.of(Option.values()).map(Option::parameter))
                .toList();
        Job job = uploads.read(request, Sha256.start(), upload -> {
            Backtest.Settings settings = BacktestReader.settings(tau, alpha, seed);
            return simulations.submit(BacktestReader.read(
                    upload.receive(Upload.MAX_FILE_MEGABYTES),
                    upload.options(),
                    settings,
                    warnings -> upload.warnOfOtherParameters(known, warnings)));
        });
        return accepted(job, request);
    }

    private ResponseEntity<Job> accepted(Job job, HttpServletRequest request) {
        worker.wake();
        return ResponseEntity.accepted()
                .location(URI.create(request.getContextPath() + "/v1/simulations/" + job.id()))
                .body(job);
    }

    @GetMapping
    Listing list() {
        return new Listing(simulations.list());
    }

    @GetMapping("/{id}")
    JsonNode get(@PathVariable String id) {
        return simulations.get(id);
    }

    @DeleteMapping(path = "/{id}", produces = MediaType.ALL_VALUE)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable String id) {
        simulations.delete(id);
    }
}
