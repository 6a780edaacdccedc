package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "simulation")
@SuppressWarnings("UnusedVariable") // The queries of SimulationRows read the fields.
class SimulationRow {
    @Id
    @GeneratedValue(strategy = GenerationType.UUID)
    private @Nullable UUID id;

    private Instant createdAt;
    private String state;
    private double progress;
    private String scenario;
    private @Nullable String outcome;
    private @Nullable String error;
    private int attempts;
    private int format;

    SimulationRow() {}

    SimulationRow(String scenario, int format, Instant now) {
        this.format = format;
        this.createdAt = now.truncatedTo(ChronoUnit.MICROS);
        this.state = "queued";
        this.scenario = scenario;
    }

    Job job() {
        return new Job(requireNonNull(id), state, progress, createdAt, error);
    }
}
