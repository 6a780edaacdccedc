package dev.tailbound.status;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Quarantine;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.state.StateStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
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
    private final Map<String, MultiGauge> gauges = new HashMap<>();
    private final AtomicLong leftOut = new AtomicLong();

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
        Gauges.ALL
                .keySet()
                .forEach(name -> gauges.put(name, MultiGauge.builder(name).register(meters)));

        meters.gauge("tailbound.experiments.left.out", leftOut);
    }

    @Scheduled(fixedDelayString = "${tailbound.metrics.interval:10s}")
    void refresh() {
        Chores.unlessUnavailable(() -> {
            List<Map<String, Object>> busiest = transactions.read(() -> List.copyOf(jdbc.queryForList(BUSIEST, limit)));
            leftOut.set(
                    busiest.isEmpty() ? 0 : (Long) requireNonNull(busiest.get(0).get("recent")) - busiest.size());
            Map<String, List<MultiGauge.Row<?>>> rows = new HashMap<>();
            for (Map<String, Object> row : busiest) {
                String key = String.valueOf(row.get("key"));
                Quarantine.read(key, () -> statusOf(key))
                        .ifPresentOrElse(
                                found -> found.ifPresent(status ->
                                        Gauges.ALL.forEach((name, points) -> add(name, points.apply(status), rows))),
                                () -> add(Gauges.ATTENTION, Gauges.unreadable(key), rows));
            }
            gauges.forEach((name, gauge) -> gauge.register(rows.getOrDefault(name, List.of()), true));
        });
    }

    private Optional<Status> statusOf(String key) {
        return transactions
                .read(() -> store.loadIfPresent(key).map(state -> Viewpoint.of(state, null, jdbc)))
                .map(view -> Status.of(view, draws));
    }

    private static void add(String name, Stream<Gauges.Point> points, Map<String, List<MultiGauge.Row<?>>> rows) {
        points.filter(point -> point.value() != null)
                .forEach(point -> rows.computeIfAbsent(name, absent -> new ArrayList<>())
                        .add(MultiGauge.Row.of(point.tags(), requireNonNull(point.value()))));
    }
}
