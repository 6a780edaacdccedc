package dev.tailbound.log;

import static java.util.Objects.requireNonNull;

import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.database.Deletions;
import dev.tailbound.platform.text.WireName;
import dev.tailbound.state.ExperimentState;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.stereotype.Component;

@Component
public class DecisionTable implements Table<ExperimentState> {
    /** By round: the decisions that a turn makes, and those from before it that it looks up and settles. */
    public static final Slice.Name<Long, DecisionRow> MADE = new Slice.Name<>();

    public static final Slice.Name<Long, DecisionRow> EARLIER = new Slice.Name<>();

    /** OFFSET keeps each run a scan of the index, whatever the planner believes about the table's size. */
    private static final String FETCH = """
            SELECT d.*, w.place
            FROM (SELECT unnest(?::int[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]))
                    AS w(place, id, first, last),
                LATERAL (SELECT %s FROM decision
                    WHERE experiment_id = w.id AND round BETWEEN w.first AND w.last OFFSET 0) d""".formatted(DecisionRows.COLUMNS);

    private static final String INSERT = """
            INSERT INTO decision (decided_at, experiment_id, round, nonce, arm, reason, subject, safeguard, segment,
                segment_round)
            SELECT (SELECT ?::text::timestamptz), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                   unnest(?::int[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]),
                unnest(?::bigint[])""";
    /**
     * The rows always exist. An UPDATE with a join could keep a plan from when the table was small, and read all of it;
     * a conflict is always found by key.
     */
    private static final String SETTLE = """
            INSERT INTO decision (nonce, arm, reason, decided_at, settled_at, experiment_id, round, loss, timed_out,
                metrics)
            SELECT 0, 0, '', 'epoch', (SELECT ?::text::timestamptz),
                   unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::float8[]), unnest(?::boolean[]), unnest(?::text[])::float8[]
            ON CONFLICT (experiment_id, round) DO UPDATE
            SET settled_at = excluded.settled_at, loss = excluded.loss, timed_out = excluded.timed_out,
                metrics = excluded.metrics""";

    /** Half the work for each row, but a statement for each range. */
    private static final String SETTLE_RANGE = """
            UPDATE decision SET settled_at = (SELECT ?::text::timestamptz), loss = (?::float8[])[round - ? + 1]
            WHERE experiment_id = ? AND round BETWEEN ? AND ?""";

    private static final int SHORTEST_RANGE = 100;
    private static final Comparator<Slice.Changed<Long, DecisionRow>> IN_LOG_ORDER =
            Comparator.<Slice.Changed<Long, DecisionRow>>comparingLong(Slice.Changed::experimentId)
                    .thenComparingLong(Slice.Changed::key);

    private final JdbcTemplate jdbc;
    private final Deletions deletions;
    private final DecisionMeters meters;

    /** Consecutive rounds of the turn at this place. */
    private record Range(int place, long experimentId, long first, long last) {}

    DecisionTable(JdbcTemplate jdbc, Deletions deletions, MeterRegistry meters) {
        this.jdbc = jdbc;
        this.deletions = deletions;
        this.meters = new DecisionMeters(meters);
    }

    @Override
    public void fetch(List<Turn<ExperimentState>> turns) {
        List<Range> ranges = new ArrayList<>();
        for (int place = 0; place < turns.size(); place++) {
            Turn<ExperimentState> turn = turns.get(place);
            for (List<Long> run :
                    runs(turn.rows(EARLIER).wanted().stream().sorted().toList(), (round, next) -> next == round + 1)) {
                ranges.add(new Range(place, turn.experimentId(), run.get(0), run.get(run.size() - 1)));
            }
        }

        RowCallbackHandler keep = row -> {
            DecisionRow found = DecisionRows.read(row);
            turns.get(row.getInt(DecisionRows.NEXT_COLUMN))
                    .rows(EARLIER)
                    .found(found.id().round(), found);
        };
        if (!ranges.isEmpty()) {
            jdbc.query(
                    FETCH,
                    keep,
                    new Columns<>(ranges)
                            .ints(Range::place)
                            .longs(Range::experimentId)
                            .longs(Range::first)
                            .longs(Range::last)
                            .arrays());
        }
    }

    @Override
    public void writeAhead(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write(turns, write);
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        String now = turns.get(0).now().toString();
        write.add(
                INSERT,
                MADE.takeChanged(turns),
                columns -> columns.with(now)
                        .longs(Slice.Changed::experimentId)
                        .longs(Slice.Changed::key)
                        .longs(made -> made.row().id().nonce())
                        .ints(made -> made.row().choice().arm())
                        .texts(made -> WireName.of(made.row().choice().reason()))
                        .texts(made -> made.row().subject())
                        .texts(made -> WireName.ofNullable(made.row().choice().safeguard()))
                        .texts(made -> made.row().segment())
                        .nullableLongs(made -> made.row().segmentRound()));
        List<Slice.Changed<Long, DecisionRow>> closed = EARLIER.takeChanged(turns);
        closed.sort(IN_LOG_ORDER);
        List<Slice.Changed<Long, DecisionRow>> scattered = new ArrayList<>();
        for (List<Slice.Changed<Long, DecisionRow>> run : runs(closed, DecisionTable::areNeighbouringLosses)) {
            if (run.size() < SHORTEST_RANGE) {
                scattered.addAll(run);
                continue;
            }
            long first = run.get(0).key();
            write.add(
                    SETTLE_RANGE,
                    run,
                    columns -> columns.with(now)
                            .doubles(settled -> settled.row().values()[0])
                            .with(first)
                            .with(run.get(0).experimentId())
                            .with(first)
                            .with(first + run.size() - 1));
        }
        write.add(
                SETTLE,
                scattered,
                columns -> columns.with(now)
                        .longs(Slice.Changed::experimentId)
                        .longs(Slice.Changed::key)
                        .nullableDoubles(settled -> settled.row().loss())
                        .booleans(settled ->
                                requireNonNull(settled.row().settlement()).timedOut())
                        .texts(settled -> furtherMetrics(settled.row().values())));
    }

    @Override
    public void committed(Turn<ExperimentState> turn) {
        turn.rows(MADE).changedRows().forEach(meters::countMade);
        turn.rows(EARLIER).changedRows().forEach(meters::countSettled);
    }

    @Override
    public void purge(long experimentId) {
        deletions.deleteAll("decision", "experiment_id = ?", experimentId);
    }

    List<DecisionRow> after(long experimentId, long round, int limit) {
        return jdbc.query(
                "SELECT " + DecisionRows.COLUMNS
                        + " FROM decision WHERE experiment_id = ? AND round > ? ORDER BY round LIMIT ?",
                (row, index) -> DecisionRows.read(row),
                experimentId,
                round,
                limit);
    }

    private static @Nullable String furtherMetrics(double[] values) {
        return values.length < 2
                ? null
                : Columns.arrayLiteral(Arrays.toString(Arrays.copyOfRange(values, 1, values.length)));
    }

    private static boolean areNeighbouringLosses(
            Slice.Changed<Long, DecisionRow> one, Slice.Changed<Long, DecisionRow> next) {
        return one.experimentId() == next.experimentId()
                && one.key() + 1 == next.key()
                && one.row().hasOnlyAReportedLoss()
                && next.row().hasOnlyAReportedLoss();
    }

    /** Cuts the list wherever an item does not follow on from the one before. The losses of a batch stay together. */
    private static <T> List<List<T>> runs(List<T> sorted, BiPredicate<T, T> followsOn) {
        List<List<T>> runs = new ArrayList<>();
        int first = 0;
        for (int next = 1; next <= sorted.size(); next++) {
            if (next == sorted.size() || !followsOn.test(sorted.get(next - 1), sorted.get(next))) {
                runs.add(sorted.subList(first, next));
                first = next;
            }
        }
        return runs;
    }
}
