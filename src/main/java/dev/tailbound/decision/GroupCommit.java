package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.CommitInDoubt;
import dev.tailbound.platform.database.Outages;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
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
import org.springframework.stereotype.Component;

/** One transaction for all that is waiting: lock the rows, apply the commands in order, write in bulk, then reply. */
@Component
class GroupCommit {
    private static final Duration OUTAGE_PAUSE = Duration.ofMillis(50);

    private final Transactions transactions;

    private final StateStore store;
    private final StateCache cache;
    private final List<TurnTable> tables;
    private final CommitMeters meters;
    private final LongSupplier receipts = Receipts.newWriter();

    private record Claim(Lane lane, Turn turn, List<Ticket<?>> tickets, long versionBefore) {}

    GroupCommit(
            Transactions transactions,
            StateStore store,
            StateCache cache,
            List<TurnTable> tables,
            CommitMeters meters) {
        this.transactions = transactions;

        this.store = store;
        this.cache = cache;
        this.tables = tables;
        this.meters = meters;
    }

    /**
     * Returns the lanes that need a transaction of their own.
     *
     * @param alone whether this is such a transaction, which waits for its lock
     */
    Set<Lane> run(List<Lane> lanes, boolean alone) {
        long receipt = receipts.getAsLong();
        List<Claim> claims = new ArrayList<>();
        Set<Lane> passedOver = new HashSet<>(lanes);
        Map<String, Lane> byKey = lanes.stream().collect(Collectors.toMap(lane -> lane.key, lane -> lane));
        // A command that comes after the lookup may be for an experiment that was created in between.
        List<Ticket<?>> beforeLookup = alone ? lanes.get(0).waiting() : List.of();
        try {
            transactions.write(StateStore.lock(byKey.keySet().toArray(String[]::new), alone), locks -> {
                if (alone && locks.isEmpty()) {
                    lanes.get(0).fail(beforeLookup, ExperimentKey.notFound(lanes.get(0).key));
                }
                locks.forEach(lock -> claim(requireNonNull(byKey.get(lock.key())), lock, alone)
                        .ifPresent(claims::add));
                return apply(claims, receipt);
            });
        } catch (RuntimeException | Error failure) {
            claims.forEach(claim -> cache.discard(claim.turn().state()));
            if (Outages.isOutage(failure)) {
                retryLater(lanes, claims, failure, receipt);
                return Set.of();
            }
            isolateFault(lanes, claims, alone, new IllegalStateException("A command could not be applied", failure));
            return passedOver;
        }
        for (Claim claim : claims) {
            claim.tickets().forEach(Ticket::release);
            meters.count(claim.turn(), claim.tickets().size());
            passedOver.remove(claim.lane());
        }
        return passedOver;
    }

    /** Commands are claimed only once their row is locked: until then a caller can still withdraw one. */
    private Optional<Claim> claim(Lane lane, RowLock lock, boolean alone) {
        lane.cutOff = false;
        lane.resolveDoubts(lock);
        ExperimentState state = cache.get(lock);
        int arms = state.knowledge().arms();
        return !alone && lane.needsOwnTransaction(arms)
                ? Optional.empty()
                : Optional.of(new Claim(lane, new Turn(state, lock.now()), lane.claim(arms), lock.version()));
    }

    private BulkWrite apply(List<Claim> claims, long receipt) {
        List<Turn> turns = claims.stream().map(Claim::turn).toList();
        claims.forEach(claim -> claim.tickets().forEach(ticket -> ticket.command.prepare(claim.turn())));
        tables.forEach(table -> table.fetch(turns));
        claims.forEach(claim -> claim.tickets().forEach(ticket -> ticket.apply(claim.turn())));
        List<Turn> changed = turns.stream().filter(Turn::hasChanges).toList();
        BulkWrite write = new BulkWrite();
        if (changed.isEmpty()) {
            return write;
        }
        for (Turn turn : changed) {
            turn.state().version++;
            turn.state().receipts = turn.state().receipts.with(receipt);
        }
        store.write(changed, write);
        tables.forEach(table -> table.write(changed, write));
        return write;
    }

    /** The commands wait again, until the database is back or their callers give up. */
    private static void retryLater(List<Lane> lanes, List<Claim> claims, Throwable outage, long receipt) {
        for (Claim claim : claims) {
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
    private static void isolateFault(List<Lane> lanes, List<Claim> claims, boolean alone, RuntimeException fault) {
        if (alone && claims.isEmpty()) {
            lanes.get(0).fail(lanes.get(0).waiting(), fault);
        }
        for (Claim claim : claims) {
            if (alone && claim.tickets().size() == 1) {
                claim.lane().fail(claim.tickets(), fault);
            } else {
                claim.tickets().forEach(ticket -> ticket.suspect = true);
                claim.lane().putBack(claim.tickets(), null);
            }
        }
    }
}
