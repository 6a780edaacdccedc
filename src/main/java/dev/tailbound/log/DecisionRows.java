package dev.tailbound.log;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.platform.text.WireName;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads rows of the decision table. Columns go by position, since a lookup by name costs more than the value. */
final class DecisionRows {
    static final String COLUMNS =
            "round, nonce, arm, reason, coalesce(safeguard, later_safeguard), subject, segment, segment_round, decided_at, settled_at, timed_out, loss, metrics, restricted, load, baseline_share, failed, retry_after, abandoned";

    /** The position of a column that follows those. */
    static final int NEXT_COLUMN = 20;

    private static final Map<String, Reason> REASONS = WireName.index(Reason.class);

    /** A later release may store a name that is not here. The decision then reads as one without a safeguard. */
    private static final Map<String, Safeguard> SAFEGUARDS = WireName.index(Safeguard.class);

    private DecisionRows() {}

    static DecisionRow read(ResultSet row) throws SQLException {
        String cause = row.getString(5);
        Safeguard safeguard = cause == null ? null : SAFEGUARDS.get(cause);
        double baselineShare = row.getDouble(16);

        OffsetDateTime settledAt = row.getObject(10, OffsetDateTime.class);
        return new DecisionRow(
                new DecisionId(row.getLong(1), row.getLong(2)),
                new Choice(row.getInt(3), requireNonNull(REASONS.get(row.getString(4))), safeguard),
                new Call(
                        row.getInt(3),
                        row.getLong(1),
                        row.getLong(8),
                        row.getBoolean(14) ? Call.Kind.RESTRICTED : Call.Kind.OPEN,
                        row.getInt(15),
                        baselineShare == 0 ? null : new Call.Coin(baselineShare, safeguard == Safeguard.BASELINE)),
                row.getString(6),
                row.getString(7),
                row.getObject(9, OffsetDateTime.class).toInstant(),
                settledAt == null
                        ? null
                        : new DecisionRow.Settlement(outcome(row), row.getBoolean(19), settledAt.toInstant()));
    }

    private static @Nullable Outcome outcome(ResultSet row) throws SQLException {
        Double loss = row.getObject(12, Double.class);
        java.sql.Array further = row.getArray(13);
        if (loss == null) {
            return null;
        }
        return new Outcome(
                further == null
                        ? Values.of(loss)
                        : Values.of(Stream.concat(Stream.of(loss), Stream.of((Double[]) further.getArray()))
                                .mapToDouble(Double::doubleValue)
                                .toArray()),
                row.getBoolean(11)
                        ? Outcome.Ending.TIMED_OUT
                        : row.getBoolean(17)
                                ? Outcome.Ending.FAILED
                                : row.getBoolean(19) ? Outcome.Ending.ABANDONED : Outcome.Ending.ANSWERED,
                row.getObject(18, Double.class));
    }
}
