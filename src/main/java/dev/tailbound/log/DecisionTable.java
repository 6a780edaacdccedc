package dev.tailbound.log;

import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.database.Deletions;
import dev.tailbound.state.ExperimentState;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private static final String PAGE = "SELECT " + DecisionRows.COLUMNS
            + " FROM decision WHERE experiment_id = ? AND round > ? ORDER BY round LIMIT ?";

    private static final String COUNT_BY_ARM = """
            SELECT arm, count(*) FROM decision
            WHERE experiment_id = ? AND round > ? AND round <= ? AND (?::text IS NULL OR segment = ?) GROUP BY arm""";

    /**
     * A binary search of the primary key for each time, since rounds are in the order of their times. Each probe takes the next
     * round that is still in the log.
     */
    private static final String FIRST_ROUNDS = """
            WITH RECURSIVE given(id, beyond) AS (SELECT ?::bigint, ?::bigint),
            search(place, at, low, high) AS (
                SELECT place, at::timestamptz, 1::bigint, beyond FROM given, unnest(?::text[]) WITH ORDINALITY AS time(at, place)
                UNION ALL
                SELECT place, at,
                    CASE WHEN probe.decided_at < at THEN probe.round + 1 ELSE low END,
                    CASE WHEN probe.decided_at < at THEN high ELSE (low + high) / 2 END
                FROM search LEFT JOIN LATERAL (
                    SELECT round, decided_at FROM decision
                    WHERE experiment_id = (SELECT id FROM given) AND round >= (low + high) / 2 ORDER BY round LIMIT 1) probe ON true
                WHERE low < high)
            SELECT coalesce(
                (SELECT round FROM decision WHERE experiment_id = given.id AND round >= low ORDER BY round LIMIT 1), beyond)
            FROM search, given WHERE low >= high ORDER BY place""";

    private final JdbcTemplate jdbc;
    private final Deletions deletions;
    private final DecisionMeters meters;
    private final FreshDecisions fresh = new FreshDecisions();

    /** Consecutive rounds of the turn at this place. */
    private record Range(int place, long experimentId, long first, long last) {}

    /** Consecutive rounds. There are none if the last is the one before the first. */
    public record Rounds(long first, long last) {
        public long count() {
            return last - first + 1;
        }
    }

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
            for (List<Long> run : Runs.of(fresh.supply(turn), (round, next) -> next == round + 1)) {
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
            Columns<Range> owners = new Columns<>(ranges).ints(Range::place).longs(Range::experimentId);
            jdbc.query(
                    FETCH, keep, owners.longs(Range::first).longs(Range::last).arrays());
        }
    }

    @Override
    public void writeAhead(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write(turns, write);
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        DecisionWrites.add(
                MADE.takeChanged(turns),
                EARLIER.takeChanged(turns),
                turns.get(0).now(),
                write);
    }

    @Override
    public void committed(Turn<ExperimentState> turn) {
        fresh.committed(turn);
        turn.rows(MADE).changedRows().forEach(meters::countMade);
        turn.rows(EARLIER).changedRows().forEach(meters::countSettled);
    }

    @Override
    public void purge(long experimentId) {
        deletions.deleteAll("decision", "experiment_id = ?", experimentId);
    }

    /** By arm, how many of the decisions after one round and up to another are in the log. A segment keeps only its own. */
    public Map<Integer, Long> countByArm(long experimentId, long after, long through, @Nullable String segment) {
        Map<Integer, Long> counts = new HashMap<>();
        RowCallbackHandler keep = row -> counts.put(row.getInt("arm"), row.getLong("count"));
        jdbc.query(COUNT_BY_ARM, keep, experimentId, after, through, segment, segment);
        return counts;
    }

    /** For each time, the first round in the log that was decided then or later, or else the one after the latest round. */
    public List<Long> firstRoundsFrom(long experimentId, long latestRound, List<Instant> times) {
        Object[] arrays = new Columns<>(times).texts(Instant::toString).arrays();
        return jdbc.query(FIRST_ROUNDS, (row, index) -> row.getLong(1), experimentId, latestRound + 1, arrays[0]);
    }

    /** Those of these rounds that are in the log, in no particular order. */
    public List<DecisionRow> among(long experimentId, List<Rounds> runs) {
        Columns<Rounds> owners = new Columns<>(runs).ints(run -> 0).longs(run -> experimentId);
        return jdbc.query(
                FETCH,
                (row, index) -> DecisionRows.read(row),
                owners.longs(Rounds::first).longs(Rounds::last).arrays());
    }

    public List<DecisionRow> after(long experimentId, long round, int limit) {
        return jdbc.query(PAGE, (row, index) -> DecisionRows.read(row), experimentId, round, limit);
    }
}
