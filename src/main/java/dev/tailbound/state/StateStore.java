package dev.tailbound.state;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.commit.Store;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.DamagedState;
import dev.tailbound.platform.database.Outages;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.state.layout.CommonLayout;
import dev.tailbound.state.layout.RowKey;
import dev.tailbound.state.layout.SegmentLayout;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Reads and writes {@link ExperimentState}, within the caller's transaction. */
@Component
public class StateStore implements Store<ExperimentState> {
    /** Roughly the memory of one metric of one arm: its centroids and its watch. Only the size of the cache goes by it. */
    private static final int BYTES_PER_ARM = 2400;

    /** The definitions of this many arms take a few megabytes. */
    private static final int MOST_ARMS_KEPT = 20_000;

    /** An experiment is busy if its commits follow each other this soon. Checks are rare, so a short burst seldom counts. */
    private static final Duration BUSY = Duration.ofMillis(250);

    private static final int COMMITS_BETWEEN_LOOKS = 32;

    private final JdbcTemplate jdbc;
    private final Catalogue catalogue;
    private final Transactions transactions;
    private final Folding folding;

    /** The definitions of busy experiments, which are read again and again. */
    private final Cache<Revision, Experiment> definitions = Caffeine.newBuilder()
            .maximumWeight(MOST_ARMS_KEPT)
            .weigher((Revision revision, Experiment experiment) ->
                    experiment.arms().size() + 3)
            .build();

    private final Cache<String, Boolean> latelyDamaged =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(1)).build();

    private record Revision(long experimentId, long revision) {}

    StateStore(JdbcTemplate jdbc, Catalogue catalogue, Transactions transactions, Folding folding) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.catalogue = catalogue;
        this.folding = folding;
    }

    /** Needs the row's lock, or a transaction that reads from one snapshot. */
    public Snapshot read(String key) {
        return find(key).orElseThrow(() -> ExperimentKey.notFound(key));
    }

    public Optional<ExperimentState> loadIfPresent(String key) {
        return find(key).map(Snapshot::state);
    }

    /** Damage leaves an experiment's stamp as it was, so whoever remembers something by the stamp has to ask this too. */
    public boolean wasLatelyDamaged(String key) {
        return latelyDamaged.getIfPresent(key) != null;
    }

    /** The segments' names in order. Like {@link #read}, it needs the lock or a snapshot. */
    public List<String> segmentsOf(Experiment experiment) {
        return StoredRow.segmentsOf(experiment.id(), jdbc);
    }

    /** For an experiment that is not in the database. */
    public ExperimentState blank(Experiment experiment) {
        StoredRows none = new StoredRows(experiment.id(), jdbc, transactions);
        return new ExperimentState(experiment, CommitColumns.none(experiment.id()), none, new Notes(), any -> true);
    }

    @Override
    public ExperimentState load(String key) {
        return read(key).state();
    }

    /** Notes are slow to read, so those that no patch has touched are carried over. */
    @Override
    public ExperimentState catchUp(ExperimentState earlier, String key) {
        StoredRows rows = earlier.rows();
        CommitColumns columns = CommitColumns.read(key, rows.patches(), jdbc).orElseThrow();
        if (!columns.patches().continues(rows.patches())) {
            return load(key, columns);
        }
        Notes notes = earlier.common().notes();
        return decoding(
                key,
                () -> new ExperimentState(earlier.experiment(), columns, rows, notes, rows.catchUp(columns)::contains));
    }

    @Override
    public int bytes(ExperimentState state) {
        return BYTES_PER_ARM
                        * (state.experiment().arms().size() + 3)
                        * state.common().metrics().size()
                + 3 * state.rows().bytes()
                + state.segments().bytes();
    }

    @Override
    public boolean hasChanges(ExperimentState state) {
        return state.hasChanges();
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        StoredRows.Writes writes = new StoredRows.Writes();
        for (Turn<ExperimentState> turn : turns) {
            Map<RowKey, byte[]> changed = CommonLayout.changedIn(turn.state().learners());
            changed.putAll(SegmentLayout.changedIn(turn.state().segments().changed()));
            turn.state().rows().store(changed, wantsPatches(turn) ? turn.stamp().version() : null, writes);
        }
        CommitColumns.write(turns, write);
        writes.addTo(write);
        turns.forEach(turn -> turn.state().markStored(turn.now()));
    }

    private boolean wantsPatches(Turn<ExperimentState> turn) {
        return folding.allowsPatches()
                && (turn.state().rows().patches().from() != null
                        || (turn.stamp().version() % COMMITS_BETWEEN_LOOKS == 0
                                && turn.state().writtenAt().plus(BUSY).isAfter(turn.now())));
    }

    private Optional<Snapshot> find(String key) {
        return CommitColumns.read(key, Patches.NONE, jdbc)
                .map(columns -> new Snapshot(load(key, columns), columns.stamp()));
    }

    private ExperimentState load(String key, CommitColumns columns) {
        Experiment experiment = columns.patches().from() == null
                ? catalogue.getInTransaction(key)
                : definitions.get(
                        new Revision(columns.experimentId(), columns.stamp().revision()),
                        absent -> catalogue.getInTransaction(key));
        return decoding(
                key,
                () -> new ExperimentState(
                        experiment, columns, StoredRows.read(columns, jdbc, transactions), new Notes(), any -> true));
    }

    /** Damaged bytes can make a reader fail in any way, so every failure but the database's own counts as damage. */
    private ExperimentState decoding(String key, Supplier<ExperimentState> reader) {
        try {
            return reader.get();
        } catch (RuntimeException failure) {
            // A query that the database refuses says nothing about the rows.
            if (Outages.sqlCause(failure) != null) {
                throw failure;
            }
            latelyDamaged.put(key, true);
            throw failure instanceof DamagedState
                    ? failure
                    : new DamagedState("some of its rows cannot be read", failure);
        }
    }
}
