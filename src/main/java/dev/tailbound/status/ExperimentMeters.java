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

/** Every gauge for the busiest experiments only, so that labels stay bounded. Any other has a series for what needs attention. */
@Component
class ExperimentMeters {
    private static final String BUSIEST_FIRST = """
            SELECT key, version, revision, receipts FROM experiment WHERE written_at > now() - interval '7 days' AND version > 0
            ORDER BY written_at > now() - interval '15 minutes' DESC,
                rounds / greatest(600, extract(epoch FROM now() - created_at)) DESC, id""";

    /** For each refresh, which bounds its cost. */
    private static final int MOST_CHECKED = 200;

    private final Transactions transactions;
    private final JdbcTemplate jdbc;
    private final StateStore store;
    private final DrawsCache draws;
    private final Checkups checkups;
    private final Viewpoints viewpoints;
    private final int limit;
    private final Map<String, MultiGauge> gauges = new HashMap<>();
    private final AtomicLong leftOut = new AtomicLong();

    ExperimentMeters(
            Transactions transactions,
            JdbcTemplate jdbc,
            StateStore store,
            DrawsCache draws,
            Checkups checkups,
            Viewpoints viewpoints,
            MeterRegistry meters,
            @Value("${tailbound.metrics.max-experiments:100}") int limit) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.store = store;
        this.draws = draws;
        this.checkups = checkups;
        this.viewpoints = viewpoints;
        this.limit = Math.max(0, limit);
        Gauges.ALL
                .keySet()
                .forEach(name -> gauges.put(name, MultiGauge.builder(name).register(meters)));

        meters.gauge("tailbound.experiments.left.out", leftOut);
    }

    @Scheduled(fixedDelayString = "${tailbound.metrics.interval:10s}")
    void refresh() {
        Chores.unlessUnavailable(() -> {
            List<Checkups.Version> recent =
                    transactions.read(() -> jdbc.query(BUSIEST_FIRST, (row, index) -> Checkups.Version.read(row)));
            int shown = Math.min(limit, recent.size());
            leftOut.set(recent.size() - shown);
            Map<String, List<MultiGauge.Row<?>>> rows = new HashMap<>();
            checkups.inTurns(recent.subList(shown, recent.size()), MOST_CHECKED)
                    .forEach((key, attention) -> add(Gauges.ATTENTION, Gauges.needs(key, attention), rows));
            for (Checkups.Version version : recent.subList(0, shown)) {
                String key = version.key();
                Quarantine.read(key, () -> statusOf(key))
                        .ifPresentOrElse(
                                found -> found.ifPresent(status ->
                                        Gauges.ALL.forEach((name, points) -> add(name, points.apply(status), rows))),
                                () -> add(Gauges.ATTENTION, Gauges.needs(key, List.of(Attention.UNREADABLE)), rows));
            }
            gauges.forEach((name, gauge) -> gauge.register(rows.getOrDefault(name, List.of()), true));
        });
    }

    private Optional<Status> statusOf(String key) {
        return transactions
                .read(() -> store.loadIfPresent(key).map(state -> viewpoints.of(state, null)))
                .map(view -> Status.of(view, draws));
    }

    private static void add(String name, Stream<Gauges.Point> points, Map<String, List<MultiGauge.Row<?>>> rows) {
        points.filter(point -> point.value() != null)
                .forEach(point -> rows.computeIfAbsent(name, absent -> new ArrayList<>())
                        .add(MultiGauge.Row.of(point.tags(), requireNonNull(point.value()))));
    }
}
