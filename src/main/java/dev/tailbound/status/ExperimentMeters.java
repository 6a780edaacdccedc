package dev.tailbound.status;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.Served;
import dev.tailbound.state.StateStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Gauges for the busiest experiments only, so that labels stay bounded. Every replica reports the same values. */
@Component
class ExperimentMeters {
    private static final String BUSIEST = """
            SELECT key, count(*) OVER () AS recent FROM experiment
            WHERE written_at > now() - interval '7 days' AND version > 0 ORDER BY rounds DESC, id LIMIT ?""";

    private final Transactions transactions;
    private final JdbcTemplate jdbc;
    private final StateStore store;
    private final DrawsCache draws;
    private final int limit;
    private final Map<MultiGauge, Function<Reading, @Nullable Number>> gauges = new HashMap<>();
    private final AtomicLong leftOut = new AtomicLong();

    private record Reading(
            String key,
            @Nullable Double probability,
            double tau,
            @Nullable Double servedRisk,
            long decisions,
            long losses,
            long timedOut,
            long cancelled) {}

    ExperimentMeters(
            Transactions transactions,
            JdbcTemplate jdbc,
            StateStore store,
            DrawsCache draws,
            MeterRegistry meters,
            @Value("${tailbound.metrics.max-experiments:100}") int limit) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.store = store;
        this.draws = draws;
        this.limit = Math.max(0, limit);
        Map<String, Function<Reading, @Nullable Number>> values = Map.of(
                "feasibility.probability",
                Reading::probability,
                "budget",
                Reading::tau,
                "served.risk",
                Reading::servedRisk,
                "decisions",
                Reading::decisions,
                "losses",
                Reading::losses,
                "timed.out",
                Reading::timedOut,
                "cancelled",
                Reading::cancelled);
        values.forEach((name, value) ->
                gauges.put(MultiGauge.builder("tailbound.experiment." + name).register(meters), value));
        meters.gauge("tailbound.experiments.left.out", leftOut);
    }

    @Scheduled(fixedDelayString = "${tailbound.metrics.interval:10s}")
    void refresh() {
        Chores.unlessUnavailable(() -> {
            List<Map<String, Object>> busiest = transactions.read(() -> List.copyOf(jdbc.queryForList(BUSIEST, limit)));
            leftOut.set(
                    busiest.isEmpty() ? 0 : (Long) requireNonNull(busiest.get(0).get("recent")) - busiest.size());
            List<Reading> readings = new ArrayList<>();
            busiest.forEach(row -> transactions
                    .read(() -> store.loadIfPresent(String.valueOf(row.get("key"))))
                    .map(this::read)
                    .ifPresent(readings::add));
            gauges.forEach((gauge, value) -> gauge.register(rows(readings, value), true));
        });
    }

    private Reading read(ExperimentState state) {
        Experiment experiment = state.experiment();
        Traffic.Counts total = state.learner().traffic().total();
        return new Reading(
                experiment.key(),
                state.learner().assess(Assessment.DRAWS, draws).probability(),
                experiment.budget().tau(),
                Served.of(state.learner().traffic(), experiment.budget()).risk(),
                total.decisions(),
                total.losses(),
                total.timedOut(),
                total.cancelled());
    }

    /** What is not known yet has no series. */
    private static List<MultiGauge.Row<?>> rows(List<Reading> readings, Function<Reading, @Nullable Number> value) {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        for (Reading reading : readings) {
            Number known = value.apply(reading);
            if (known != null) {
                rows.add(MultiGauge.Row.of(Tags.of("experiment", reading.key()), known));
            }
        }
        return rows;
    }
}
