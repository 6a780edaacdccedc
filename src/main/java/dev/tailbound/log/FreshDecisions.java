package dev.tailbound.log;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Turn;
import dev.tailbound.state.ExperimentState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The latest pending decisions of busy experiments, which saves their losses a round trip. They belong to one cached state,
 * and so go with it when another replica writes or a transaction fails.
 */
final class FreshDecisions {
    private static final int MOST_BYTES = 12 << 20;
    private static final int MOST_BYTES_EACH = 9 << 20;
    private static final int BYTES_OF_A_ROW = 220;

    private final Cache<ExperimentState, Pending> byState = Caffeine.newBuilder()
            .weakKeys()
            .maximumWeight(MOST_BYTES)
            .weigher((ExperimentState state, Pending pending) -> BYTES_OF_A_ROW + pending.bytes)
            .executor(Runnable::run)
            .build();

    private static final class Pending {
        final Map<Long, DecisionRow> byRound = new HashMap<>();
        int bytes;

        void add(DecisionRow made) {
            if (bytes < MOST_BYTES_EACH) {
                byRound.put(made.id().round(), made);
                bytes += bytesOf(made);
            }
        }

        void remove(DecisionRow settled) {
            DecisionRow removed = byRound.remove(settled.id().round());
            bytes -= removed == null ? 0 : bytesOf(removed);
        }

        private static int bytesOf(DecisionRow row) {
            return BYTES_OF_A_ROW
                    + 2
                            * (requireNonNullElse(row.subject(), "").length()
                                    + requireNonNullElse(row.segment(), "").length());
        }
    }

    /** Returns the rounds that the turn still lacks, ascending. */
    List<Long> supply(Turn<ExperimentState> turn) {
        Pending pending = byState.getIfPresent(turn.state());
        Slice<Long, DecisionRow> earlier = turn.rows(DecisionTable.EARLIER);
        List<Long> lacking = new ArrayList<>();
        for (long round : earlier.wanted()) {
            DecisionRow known = pending == null ? null : pending.byRound.get(round);
            if (known != null) {
                earlier.found(round, known);
            } else {
                lacking.add(round);
            }
        }
        Collections.sort(lacking);
        return lacking;
    }

    void committed(Turn<ExperimentState> turn) {
        Pending kept = byState.getIfPresent(turn.state());
        // Once it is full, most of it will never be reported.
        Pending pending = kept == null || kept.bytes >= MOST_BYTES_EACH ? new Pending() : kept;
        turn.rows(DecisionTable.EARLIER).changedRows().forEach(pending::remove);
        turn.rows(DecisionTable.MADE).changedRows().forEach(pending::add);
        byState.put(turn.state(), pending);
    }
}
