package dev.tailbound.simulation;

import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The stored jobs, as callers on any replica see them. */
@Service
record Simulations(SimulationRows rows, Transactions transactions) {
    private static final int MAX_UNFINISHED = 20;
    private static final int FINISHED_KEPT = 200;

    Job submit(Scenario scenario) {
        return submit(Json.MAPPER.writeValueAsString(scenario), scenario.format());
    }

    Job submit(Backtest backtest) {
        return submit(Json.MAPPER.writeValueAsString(Map.of(Worker.BACKTEST, backtest)), StoredFormat.BACKTESTS);
    }

    private Job submit(String scenarioJson, int format) {
        return transactions.write(() -> {
            rows.lockQueue();
            if (rows.countByStateIn(List.of("queued", "running")) >= MAX_UNFINISHED) {
                throw ProblemType.OVERLOADED.because(
                        MAX_UNFINISHED + " simulations are already queued or running. Wait for one, or delete one.");
            }
            rows.removeFinishedBeyond(FINISHED_KEPT);
            return rows.saveAndFlush(new SimulationRow(scenarioJson, format, Instant.now()))
                    .job();
        });
    }

    List<Job> list() {
        return transactions.read(rows::findJobs);
    }

    /** The job's fields, joined by those of its {@link SimulationResult} once it is done. */
    JsonNode get(String text) {
        UUID id = parse(text);
        return transactions.read(() -> {
            ObjectNode view = Json.MAPPER.valueToTree(rows.findJob(id).orElseThrow(Simulations::notFound));
            rows.findOutcome(id).ifPresent(outcome -> view.setAll((ObjectNode) Json.MAPPER.readTree(outcome)));
            return view;
        });
    }

    void delete(String text) {
        UUID id = parse(text);
        if (transactions.write(() -> rows.remove(id)) == 0) {
            throw notFound();
        }
    }

    private static UUID parse(String id) {
        try {
            return UUID.fromString(id);
        } catch (IllegalArgumentException e) {
            throw notFound();
        }
    }

    private static Problem notFound() {
        return ProblemType.SIMULATION_NOT_FOUND.because(
                "No simulation has that id. Only the latest " + FINISHED_KEPT + " finished ones are kept.");
    }
}
