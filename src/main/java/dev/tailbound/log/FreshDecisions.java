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
    private static final int MOST_EXPERIMENTS = 200;
    private static final int MOST_EACH = 128;

    private final Cache<ExperimentState, Map<Long, DecisionRow>> byState = Caffeine.newBuilder()
            .weakKeys()
            .maximumSize(MOST_EXPERIMENTS)
            .executor(Runnable::run)
            .build();

    /** Returns the rounds that the turn still lacks, ascending. */
    List<Long> supply(Turn<ExperimentState> turn) {
        Map<Long, DecisionRow> pending = requireNonNullElse(byState.getIfPresent(turn.state()), Map.of());
        Slice<Long, DecisionRow> earlier = turn.rows(DecisionTable.EARLIER);
        List<Long> lacking = new ArrayList<>();
        for (long round : earlier.wanted()) {
            DecisionRow known = pending.get(round);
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
        Map<Long, DecisionRow> pending = byState.get(turn.state(), state -> new HashMap<>());
        turn.rows(DecisionTable.EARLIER)
                .changedRows()
                .forEach(settled -> pending.remove(settled.id().round()));
        if (pending.size() >= MOST_EACH) {
            pending.clear();
        }
        turn.rows(DecisionTable.MADE)
                .changedRows()
                .limit(MOST_EACH)
                .forEach(made -> pending.put(made.id().round(), made));
    }
}
