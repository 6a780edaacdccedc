package dev.tailbound.log;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.commit.Slice.Changed;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.text.WireName;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statements that put decisions and their losses into the log. */
final class DecisionWrites {
    private static final String INSERT = """
            INSERT INTO decision (decided_at, experiment_id, round, nonce, arm, reason, subject, safeguard, segment,
                segment_round, restricted, load, baseline_share, later_safeguard)
            SELECT (SELECT ?::text::timestamptz), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                   unnest(?::int[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]),
                unnest(?::bigint[]), unnest(?::boolean[]), unnest(?::int[]), nullif(unnest(?::float8[]), 0),
                   unnest(?::text[])""";
    /**
     * The rows always exist. An UPDATE with a join could keep a plan from when the table was small, and read all of it;
     * a conflict is always found by key.
     */
    private static final String SETTLE = """
            INSERT INTO decision (nonce, arm, reason, decided_at, settled_at, experiment_id, round, loss, timed_out, metrics,
                                  failed, retry_after, abandoned)
            SELECT 0, 0, '', 'epoch', (SELECT ?::text::timestamptz),
                   unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::float8[]), unnest(?::boolean[]), unnest(?::text[])::float8[], unnest(?::boolean[]),
                   unnest(?::float8[]), unnest(?::boolean[])
            ON CONFLICT (experiment_id, round) DO UPDATE
            SET settled_at = excluded.settled_at, loss = excluded.loss, timed_out = excluded.timed_out,
                metrics = excluded.metrics,
                failed = excluded.failed, retry_after = excluded.retry_after, abandoned = excluded.abandoned""";

    /** Half the work for each row, but a statement for each range. */
    private static final String SETTLE_RANGE = """
            UPDATE decision SET settled_at = (SELECT ?::text::timestamptz), loss = (?::float8[])[round - ? + 1]
            WHERE experiment_id = ? AND round BETWEEN ? AND ?""";

    private static final int SHORTEST_RANGE = 100;
    private static final Comparator<Changed<Long, DecisionRow>> IN_LOG_ORDER =
            Comparator.<Changed<Long, DecisionRow>>comparingLong(Changed::experimentId)
                    .thenComparingLong(Changed::key);

    private DecisionWrites() {}

    static void add(
            List<Changed<Long, DecisionRow>> made,
            List<Changed<Long, DecisionRow>> closed,
            Instant now,
            BulkWrite write) {
        insert(made, now.toString(), write);
        settle(closed, now.toString(), write);
    }

    private static void insert(List<Changed<Long, DecisionRow>> decisions, String now, BulkWrite write) {
        write.add(INSERT, decisions)
                .with(now)
                .longs(Changed::experimentId)
                .longs(Changed::key)
                .longs(made -> made.row().id().nonce())
                .ints(made -> made.row().choice().arm())
                .texts(made -> WireName.of(made.row().choice().reason()))
                .texts(made -> made.row().subject())
                .texts(made -> safeguard(made.row(), false))
                .texts(made -> made.row().segment())
                .nullableLongs(made -> made.row().call().segmentRound() == 0
                        ? null
                        : made.row().call().segmentRound())
                .booleans(made -> made.row().call().isRestricted())
                .ints(made -> made.row().call().load())
                .doubles(made -> made.row().call().coin() == null
                        ? 0
                        : made.row().call().coin().share())
                .texts(made -> safeguard(made.row(), true));
    }

    /** The value for one of the two columns of safeguards. */
    private static @Nullable String safeguard(DecisionRow row, boolean inLaterColumn) {
        Safeguard safeguard = row.choice().safeguard();
        return safeguard != null && safeguard.isHiddenFromOlderReleases() == inLaterColumn
                ? WireName.of(safeguard)
                : null;
    }

    private static void settle(List<Changed<Long, DecisionRow>> closed, String now, BulkWrite write) {
        closed.sort(IN_LOG_ORDER);
        List<Changed<Long, DecisionRow>> scattered = new ArrayList<>();
        for (List<Changed<Long, DecisionRow>> run : Runs.of(closed, DecisionWrites::areNeighbouringLosses)) {
            if (run.size() < SHORTEST_RANGE) {
                scattered.addAll(run);
                continue;
            }
            long first = run.get(0).key();
            write.add(SETTLE_RANGE, run)
                    .with(now)
                    .doubles(settled -> settled.row().values().get(0))
                    .with(first)
                    .with(run.get(0).experimentId())
                    .with(first)
                    .with(first + run.size() - 1);
        }
        write.add(SETTLE, scattered)
                .with(now)
                .longs(Changed::experimentId)
                .longs(Changed::key)
                .nullableDoubles(settled -> settled.row().loss())
                .booleans(settled -> settled.row().timedOut())
                .texts(settled -> furtherMetrics(settled.row().values()))
                .booleans(settled -> settled.row().failed())
                .nullableDoubles(settled -> settled.row().retryAfter())
                .booleans(settled -> settled.row().wasAbandoned());
    }

    private static @Nullable String furtherMetrics(Values values) {
        return values.size() < 2
                ? null
                : Columns.arrayLiteral(Arrays.toString(Arrays.copyOfRange(values.toArray(), 1, values.size())));
    }

    private static boolean areNeighbouringLosses(Changed<Long, DecisionRow> one, Changed<Long, DecisionRow> next) {
        return one.experimentId() == next.experimentId()
                && one.key() + 1 == next.key()
                && one.row().hasOnlyAReportedLoss()
                && next.row().hasOnlyAReportedLoss();
    }
}
