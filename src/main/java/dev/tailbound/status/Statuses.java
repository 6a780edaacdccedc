package dev.tailbound.status;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.state.Snapshot;
import dev.tailbound.state.StateStore;
import dev.tailbound.timeline.CheckpointTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

@Service
class Statuses {
    private final Transactions transactions;
    private final StateStore store;
    private final CheckpointTable checkpoints;
    private final DrawsCache draws;
    private final Viewpoints viewpoints;
    /** An assessment is all computing, and that of 1,000 arms holds 16 MB. */
    private final Gate gate = new Gate(3, "status requests");

    Statuses(
            Transactions transactions,
            StateStore store,
            CheckpointTable checkpoints,
            DrawsCache draws,
            Viewpoints viewpoints) {
        this.viewpoints = viewpoints;
        this.draws = draws;
        this.transactions = transactions;
        this.store = store;
        this.checkpoints = checkpoints;
    }

    /** Null when the caller already knows the status, by its entity tag. */
    @Nullable
    Status status(String key, @Nullable String segment, Predicate<String> isKnown) {
        return readUnless(key, isKnown, read -> {
            Viewpoint view = viewpoints.of(read.state(), segment);
            return () -> Status.of(view, draws);
        });
    }

    SegmentSummary.@Nullable Listing segments(String key, Predicate<String> isKnown) {
        return readUnless(key, isKnown, read -> {
            List<SegmentSummary> all = store.segmentsOf(read.state().experiment()).stream()
                    .map(name -> SegmentSummary.of(read.state(), name))
                    .toList();
            return () -> new SegmentSummary.Listing(all);
        });
    }

    @Nullable
    Timeline timeline(String key, Predicate<String> isKnown) {
        return readUnless(key, isKnown, read -> {
            List<String> stored = checkpoints.before(read.state());
            return () -> Timeline.of(read, stored, assess(read));
        });
    }

    private Assessment assess(Snapshot read) {
        return read.state()
                .learners()
                .everyone()
                .assess(Assessment.drawsFor(read.state().experiment().activeArms().length), draws);
    }

    /** The reader runs in the snapshot, and what it returns runs after the connection is given back. */
    private <T> @Nullable T readUnless(String key, Predicate<String> isKnown, Function<Snapshot, Supplier<T>> reader) {
        ExperimentKey.checked(key);
        return gate.pass(() -> transactions
                .read(() -> {
                    Snapshot read = store.read(key);
                    return isKnown.test(read.entityTag())
                            ? Optional.<Supplier<T>>empty()
                            : Optional.of(reader.apply(read));
                })
                .map(Supplier::get)
                .orElse(null));
    }
}
