package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.OpeningQuery;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Locks, reads and writes {@link ExperimentState}, within the caller's transaction. */
@Component
public class StateStore {
    private static final int INCURRED = -1;
    private static final String LOCK = """
            SELECT id, key, version, receipts, statement_timestamp() AS now
            FROM experiment WHERE key = ANY(?::text[]) FOR NO KEY UPDATE""";
    /** The last condition keeps a plan that was made for a small table from reading every row. */
    private static final String WRITE_PROGRESS = """
            UPDATE experiment e
            SET written_at = now(), version = n.version, rounds = n.rounds, expired_through = n.expired_through, last_draw = n.last_draw,
                served = n.served::bigint[], lowest_losses = n.lowest::float8[], receipts = n.receipts::bigint[]
            FROM (SELECT unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                         unnest(?::boolean[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]))
                AS n(id, version, rounds, expired_through, last_draw, served, lowest, receipts)
            WHERE e.id = n.id AND e.id = ANY(?::bigint[])""";

    private static final String WRITE_EVIDENCE = """
            INSERT INTO evidence AS e (experiment_id, arm, count, imported, timed_out, as_of,
                                       weight, squared_weight, mean, sum_squares, centroids)
            SELECT unnest(?::bigint[]), unnest(?::int[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                   unnest(?::bigint[]), unnest(?::float8[]), unnest(?::float8[]), unnest(?::float8[]),
                   unnest(?::float8[]), unnest(?::bytea[])
            ON CONFLICT (experiment_id, arm) DO UPDATE
            SET count = excluded.count, imported = excluded.imported, timed_out = excluded.timed_out,
                as_of = excluded.as_of, weight = excluded.weight, squared_weight = excluded.squared_weight,
                mean = excluded.mean, sum_squares = excluded.sum_squares, centroids = excluded.centroids""";

    private final JdbcTemplate jdbc;
    private final Catalogue catalogue;

    private record EvidenceRow(long experimentId, int arm, Evidence evidence, long imported, long timedOut) {}

    StateStore(JdbcTemplate jdbc, Catalogue catalogue) {
        this.jdbc = jdbc;
        this.catalogue = catalogue;
    }

    /** Without {@code wait}, a row that someone else holds is left out, as a missing one is. */
    static OpeningQuery<RowLock> lock(String[] keys, boolean wait) {
        return new OpeningQuery<>(
                wait ? LOCK : LOCK + " SKIP LOCKED",
                keys,
                (row, index) -> new RowLock(
                        row.getLong("id"),
                        row.getString("key"),
                        row.getLong("version"),
                        Receipts.read(row),
                        row.getObject("now", OffsetDateTime.class).toInstant()));
    }

    /** Needs the row's lock or a snapshot. */
    public ExperimentState load(String key) {
        return load(catalogue.getInTransaction(key));
    }

    public Optional<ExperimentState> loadIfPresent(String key) {
        return catalogue.findInTransaction(key).map(this::load);
    }

    private ExperimentState load(Experiment experiment) {
        List<EvidenceRow> evidence = jdbc.query(
                "SELECT * FROM evidence WHERE experiment_id = ?", (row, index) -> evidenceRow(row), experiment.id());
        return requireNonNull(jdbc.queryForObject(
                "SELECT * FROM experiment WHERE id = ?",
                (row, index) -> restore(experiment, evidence, row),
                experiment.id()));
    }

    void write(List<Turn> changed, BulkWrite write) {
        write.add(
                WRITE_PROGRESS,
                changed.stream().map(Turn::state).toList(),
                columns -> columns.longs(state -> state.experiment().id())
                        .longs(state -> state.version)
                        .longs(state -> state.rounds)
                        .longs(state -> state.expiredThrough)
                        .booleans(state -> state.lastDraw)
                        .texts(state -> arrayLiteral(Arrays.toString(state.served)))
                        .texts(state ->
                                arrayLiteral(Arrays.toString(state.knowledge().lowestLosses())))
                        .texts(state ->
                                arrayLiteral(state.receipts.newestFirst().toString()))
                        .longs(state -> state.experiment().id()));
        write.add(
                WRITE_EVIDENCE,
                changedEvidence(changed),
                columns -> columns.longs(EvidenceRow::experimentId)
                        .ints(EvidenceRow::arm)
                        .longs(row -> row.evidence().count())
                        .longs(EvidenceRow::imported)
                        .longs(EvidenceRow::timedOut)
                        .longs(row -> row.evidence().asOf())
                        .doubles(row -> row.evidence().moments().weight())
                        .doubles(row -> row.evidence().moments().squaredWeight())
                        .doubles(row -> row.evidence().moments().mean())
                        .doubles(row -> row.evidence().moments().sumSquares())
                        .bytes(row -> row.evidence().summary().toBytes()));
    }

    private static List<EvidenceRow> changedEvidence(List<Turn> turns) {
        List<EvidenceRow> rows = new ArrayList<>();
        for (Turn turn : turns) {
            ExperimentState state = turn.state();
            long id = state.experiment().id();
            turn.informedArms()
                    .forEach(arm -> rows.add(new EvidenceRow(
                            id, arm, state.knowledge().arm(arm), state.imported[arm], state.timedOut[arm])));
            if (turn.decisions.hasChanges()) {
                rows.add(new EvidenceRow(id, INCURRED, state.incurred(), 0, 0));
            }
        }
        return rows;
    }

    /** {@code unnest} would flatten an array of arrays, so the inner ones travel as text. */
    private static String arrayLiteral(String bracketed) {
        return "{" + bracketed.substring(1, bracketed.length() - 1) + "}";
    }

    private static EvidenceRow evidenceRow(ResultSet row) throws SQLException {
        Moments moments = new Moments(
                row.getLong("count"),
                row.getDouble("weight"),
                row.getDouble("squared_weight"),
                row.getDouble("mean"),
                row.getDouble("sum_squares"));
        Evidence evidence = new Evidence(moments, Summary.fromBytes(row.getBytes("centroids")), row.getLong("as_of"));
        return new EvidenceRow(
                row.getLong("experiment_id"),
                row.getInt("arm"),
                evidence,
                row.getLong("imported"),
                row.getLong("timed_out"));
    }

    private static ExperimentState restore(Experiment experiment, List<EvidenceRow> rows, ResultSet row)
            throws SQLException {
        Map<Integer, Evidence> stored =
                rows.stream().collect(Collectors.toMap(EvidenceRow::arm, EvidenceRow::evidence));
        IntFunction<Evidence> evidence = arm -> stored.getOrDefault(arm, new Evidence());
        double[] lowest = Stream.of((Double[]) row.getArray("lowest_losses").getArray())
                .mapToDouble(Double::doubleValue)
                .toArray();
        Knowledge knowledge = new Knowledge(
                IntStream.range(0, experiment.arms().size()).mapToObj(evidence).toList(),
                experiment.settings().halfLifeOrInfinity(),
                lowest);
        ExperimentState state = new ExperimentState(experiment, knowledge, evidence.apply(INCURRED));
        for (EvidenceRow arm : rows) {
            if (arm.arm() != INCURRED) {
                state.imported[arm.arm()] = arm.imported();
                state.timedOut[arm.arm()] = arm.timedOut();
            }
        }
        Long[] served = (Long[]) row.getArray("served").getArray();
        Arrays.setAll(state.served, arm -> arm < served.length ? served[arm] : 0);
        state.version = row.getLong("version");
        state.writtenAt = row.getObject("written_at", OffsetDateTime.class).toInstant();
        state.rounds = row.getLong("rounds");
        state.expiredThrough = row.getLong("expired_through");
        state.lastDraw = row.getObject("last_draw", Boolean.class);
        state.receipts = Receipts.read(row);
        return state;
    }
}
