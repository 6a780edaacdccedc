package dev.tailbound.commit;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** One experiment's part in one transaction: the state that its commands change, and the rows that result. */
public final class Turn<S> {
    private final RowLock lock;
    private final Stamp stamp;
    private final S state;
    private final Breaks breaks;
    private final Map<Slice.Name<?, ?>, Slice<?, ?>> slices = new HashMap<>();

    Turn(RowLock lock, long receipt, S state, Breaks breaks) {
        this.breaks = breaks;
        this.lock = lock;
        this.stamp = lock.stamp().next(receipt);
        this.state = state;
    }

    /** One that belongs to no transaction, and whose rows go nowhere. */
    public static <S> Turn<S> imaginary(S state, long version) {
        return new Turn<>(
                new RowLock(0, "", new Stamp(version, 0, Receipts.NONE), Instant.now()), 1, state, Breaks.NONE);
    }

    /** For a writer that has taken the row's lock itself, and found this stamp. Only its state is written. */
    public static <S> Turn<S> outOfOrder(long experimentId, Stamp stamp, S state) {
        return new Turn<>(
                new RowLock(experimentId, "", stamp, Instant.now()),
                Receipts.newWriter().getAsLong(),
                state,
                Breaks.NONE);
    }

    public long experimentId() {
        return lock.id();
    }

    public S state() {
        return state;
    }

    /** The database's clock. */
    public Instant now() {
        return lock.now();
    }

    /** The times in which this replica took no commands for the experiment, by the same clock. */
    public Breaks breaks() {
        return breaks;
    }

    /** What the experiment's row will hold if the turn changes anything. */
    public Stamp stamp() {
        return stamp;
    }

    @SuppressWarnings("unchecked") // A name is the only way to its slice.
    public <K, V> Slice<K, V> rows(Slice.Name<K, V> name) {
        return (Slice<K, V>) slices.computeIfAbsent(name, absent -> new Slice<>());
    }

    boolean hasChangedRows() {
        return slices.values().stream()
                .anyMatch(slice -> slice.changedRows().findAny().isPresent());
    }
}
