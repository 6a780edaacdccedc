package dev.tailbound.simulation;

import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.http.JsonBodies;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.util.List;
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
    /** A scenario takes megabytes until it is stored. */
    private final Gate gate = new Gate(3, "simulation requests");

    record Listing(List<Job> simulations) {}

    SimulationController(Simulations simulations, Worker worker, JsonBodies bodies) {
        this.simulations = simulations;
        this.worker = worker;
        this.bodies = bodies;
    }

    @PostMapping
    ResponseEntity<Job> submit(HttpServletRequest request) {
        Job job = gate.pass(() -> simulations.submit(bodies.read(request, ScenarioReader::read)));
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
