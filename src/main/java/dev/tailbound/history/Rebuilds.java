package dev.tailbound.history;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.outcome.Settler;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.LearnerReplacement;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.springframework.stereotype.Service;

/** Learns an experiment again from its decision log, for when its stored state is damaged. It all happens, or none of it. */
@Service
record Rebuilds(
        Transactions transactions,
        Catalogue catalogue,
        LearnerReplacement replacement,
        DecisionTable log,
        ChangeLog changes) {
    /** Each statement has to end within the time limits of an ordinary request. */
    private static final int ROUNDS_COUNTED_AT_ONCE = 100_000;

    private static final int ROWS_READ_AT_ONCE = 2000;

    /** How many decisions were replayed, and how many were no longer in the log. */
    record Rebuilt(long replayed, long missing) {}

    Rebuilt run(String key) {
        ExperimentKey.checked(key);
        return transactions.write(() -> {
            long[] served = replacement.lock(key);
            long rounds = LongStream.of(served).sum();
            Experiment experiment = catalogue.getInTransaction(key);
            long[] unlogged = withoutLogged(experiment, served, rounds);
            replacement.replace(experiment, unlogged, state -> replay(state, rounds));
            long missing = LongStream.of(unlogged).sum();
            changes.recordInTransaction(experiment, rounds, Map.of("rebuilt", rounds - missing));
            return new Rebuilt(rounds - missing, missing);
        });
    }

    private long[] withoutLogged(Experiment experiment, long[] served, long rounds) {
        long[] left = served.clone();
        for (long after = 0; after < rounds; after += ROUNDS_COUNTED_AT_ONCE) {
            log.countByArm(experiment.id(), after, after + ROUNDS_COUNTED_AT_ONCE, null)
                    .forEach((arm, count) -> left[arm] -= count);
            transactions.renew();
        }
        return left;
    }

    private void replay(ExperimentState state, long rounds) {
        long id = state.experiment().id();
        for (List<DecisionRow> page = log.after(id, 0, ROWS_READ_AT_ONCE);
                !page.isEmpty();
                page = log.after(id, page.get(page.size() - 1).id().round(), ROWS_READ_AT_ONCE)) {
            page.forEach(row -> replay(row, state));
            transactions.renew();
        }
        if (state.rounds() != rounds) {
            throw ProblemType.OVERLOADED.because(
                    "Retention dropped decisions while they were being replayed. Nothing changed; try again.");
        }
    }

    /** The call keeps the load that it met, so the arms' load curves are learned again too. */
    private static void replay(DecisionRow row, ExperimentState state) {
        Call logged = row.call();
        // Rounds may be missing from the log, so a new segment owns every decision under its name.
        CallerView caller = state.learners().use(logged.segmentRound() == 0 ? null : row.segment(), 0);
        Call served = caller.serve(logged.arm(), logged.kind(), null);
        Call call = new Call(served.arm(), served.round(), served.segmentRound(), served.kind(), logged.load(), null);
        DecisionRow.Settlement settlement = row.settlement();
        if (settlement == null) {
            return;
        }
        Settler settler = new Settler(caller, settlement.at().toEpochMilli());
        if (settlement.outcome() == null) {
            settler.cancel(call, settlement.wasAbandoned() ? null : row.choice().safeguard());
        } else {
            settler.countAndLearn(call, settlement.outcome());
        }
    }
}
