package dev.tailbound.commit;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.CommitInDoubt;
import dev.tailbound.platform.database.Outages;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.database.WritesAhead;
import dev.tailbound.platform.http.ExperimentKey;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/** One transaction for all that is waiting: lock the rows, apply the commands in order, write in bulk, then reply. */
final class GroupCommit<S> {

    private static final Duration OUTAGE_PAUSE = Duration.ofMillis(50);
    /** So many items take longer to write than a round trip and a change of thread. */
    private static final int WORTH_WRITING_AHEAD = 250;

    private final Transactions transactions;

    private final Store<S> store;
    private final Interruptions interruptions;
    private final StateCache<S> cache;
    private final List<Table<S>> tables;
    private final DistributionSummary batchSize;
    private final LongSupplier receipts = Receipts.newWriter();

    private record Claim<S>(Lane<S> lane, Turn<S> turn, List<Ticket<S, ?>> tickets, long versionBefore) {}

    GroupCommit(
            Transactions transactions,
            Store<S> store,
            List<Table<S>> tables,
            Interruptions interruptions,
            MeterRegistry meters) {
        this.interruptions = interruptions;
        this.transactions = transactions;
        this.store = store;
        this.cache = new StateCache<>(store);
        this.tables = tables;
        this.batchSize = DistributionSummary.builder("tailbound.batch.size")
                .description("Commands that one experiment committed together")
                .register(meters);
    }

    /**
     * Returns the lanes that need a transaction of their own.
     *
     * @param alone whether this is such a transaction, which waits for its lock
     */
    Set<Lane<S>> run(List<Lane<S>> lanes, boolean alone) {
        long start = System.nanoTime();
        long receipt = receipts.getAsLong();
        List<Claim<S>> claims = new ArrayList<>();
        Set<Lane<S>> passedOver = new HashSet<>(lanes);
        Map<String, Lane<S>> byKey = lanes.stream().collect(Collectors.toMap(lane -> lane.key, lane -> lane));
        // A command that comes after the lookup may be for an experiment that was created in between.
        List<Ticket<S, ?>> beforeLookup = alone ? lanes.get(0).waiting() : List.of();
        try {
            transactions.write(RowLock.on(byKey.keySet().toArray(String[]::new), alone), (locks, ahead) -> {
                if (alone && locks.isEmpty()) {
                    lanes.get(0).fail(beforeLookup, ExperimentKey.notFound(lanes.get(0).key));
                }
                locks.forEach(
                        lock -> claim(requireNonNull(byKey.get(lock.key())), lock, alone, lanes.size() > 1, receipt)
                                .ifPresent(claims::add));
                return apply(claims, ahead);
            });
        } catch (RuntimeException | Error failure) {
            claims.forEach(claim -> cache.discard(claim.turn()));
            if (Outages.isOutage(failure)) {
                lanes.forEach(lane -> interruptions.noteBreak(lane.key, Duration.ofNanos(System.nanoTime() - start)));
                retryLater(lanes, claims, failure, receipt);
                return Set.of();
            }
            isolateFault(lanes, claims, alone, new IllegalStateException("A command could not be applied", failure));
            return passedOver;
        }
        announce(claims);
        claims.forEach(claim -> passedOver.remove(claim.lane()));
        return passedOver;
    }

    private void announce(List<Claim<S>> committed) {
        try {
            committed.forEach(claim -> claim.tickets().forEach(Ticket::release));
            for (Claim<S> claim : committed) {
                batchSize.record(claim.tickets().size());
                tables.forEach(table -> table.committed(claim.turn()));
            }
        } catch (RuntimeException | Error failure) {
            // A table may keep rows beside a cached state, and those would now be out of date.
            committed.forEach(claim -> cache.discard(claim.turn()));
            throw failure;
        }
    }

    /** Commands are claimed only once their row is locked: until then a caller can still withdraw one. */
    private Optional<Claim<S>> claim(Lane<S> lane, RowLock lock, boolean alone, boolean inCompany, long receipt) {
        lane.cutOff = false;
        lane.resolveDoubts(lock.stamp());
        S state = cache.get(lock);
        return !alone && lane.needsOwnTransaction(state)
                ? Optional.empty()
                : Optional.of(new Claim<>(
                        lane,
                        new Turn<>(lock, receipt, state, interruptions.breaksOf(lock)),
                        lane.claim(state, inCompany),
                        lock.stamp().version()));
    }

    private BulkWrite apply(List<Claim<S>> claims, WritesAhead ahead) {
        List<Turn<S>> turns = claims.stream().map(Claim::turn).toList();
        claims.forEach(claim -> claim.tickets().forEach(ticket -> ticket.command.prepare(claim.turn())));
        tables.forEach(table -> table.fetch(turns));
        int unwritten = 0;
        for (Claim<S> claim : claims) {
            for (Ticket<S, ?> ticket : claim.tickets()) {
                if (unwritten >= WORTH_WRITING_AHEAD) {
                    BulkWrite soFar = new BulkWrite();
                    tables.forEach(table -> table.writeAhead(turns, soFar));
                    ahead.send(soFar);
                    unwritten = 0;
                }
                ticket.apply(claim.turn());
                unwritten += ticket.command.size();
            }
        }
        List<Turn<S>> changed = turns.stream()
                .filter(turn -> turn.hasChangedRows() || store.hasChanges(turn.state()))
                .toList();
        BulkWrite write = new BulkWrite();
        if (changed.isEmpty()) {
            return write;
        }
        tables.forEach(table -> table.write(changed, write));
        store.write(changed, write);
        changed.forEach(cache::keep);
        return write;
    }

    /** The commands wait again, until the database is back or their callers give up. */
    private void retryLater(List<Lane<S>> lanes, List<Claim<S>> claims, Throwable outage, long receipt) {

        for (Claim<S> claim : claims) {
            claim.lane()
                    .putBack(
                            claim.tickets(),
                            outage instanceof CommitInDoubt ? new Ticket.Doubt(receipt, claim.versionBefore()) : null);
        }
        if (!Outages.isLockTimeout(outage)) {
            lanes.forEach(lane -> lane.cutOff = true);
            Outages.report(outage);
            LockSupport.parkNanos(OUTAGE_PAUSE.toNanos());
        }
    }

    /** Each command of a failed batch is tried again by itself, and only one that fails alone is failed. */
    private void isolateFault(List<Lane<S>> lanes, List<Claim<S>> claims, boolean alone, RuntimeException fault) {
        if (alone && claims.isEmpty()) {
            lanes.get(0).fail(lanes.get(0).waiting(), fault);
        }
        for (Claim<S> claim : claims) {
            if (alone && claim.tickets().size() == 1) {
                claim.lane().fail(claim.tickets(), fault);
            } else {
                claim.tickets().forEach(ticket -> ticket.suspect = true);
                claim.lane().putBack(claim.tickets(), null);
            }
        }
    }
}
