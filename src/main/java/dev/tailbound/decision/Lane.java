package dev.tailbound.decision;

import dev.tailbound.platform.http.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commands that wait for one experiment, oldest first. At most one transaction serves a lane at a time. */
final class Lane {
    /** About 10 ms of draws. A turn takes no more, unless a single command does. */
    static final long TURN_WORK = 30_000;

    private static final int TURN_SIZE = 2000;

    final String key;
    /** Whether the lane last failed for want of a database, rather than of time. */
    volatile boolean cutOff;

    private final Deque<Ticket<?>> waiting = new ArrayDeque<>();

    Lane(String key) {
        this.key = key;
    }

    synchronized void add(Ticket<?> ticket) {
        waiting.add(ticket);
    }

    synchronized boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Takes back a command that has certainly had no effect; false if it has, or may have. */
    synchronized boolean withdraw(Ticket<?> ticket) {
        return ticket.doubt == null && waiting.remove(ticket);
    }

    /** Stops a command whose caller has gone from being applied later. */
    synchronized void abandon(Ticket<?> ticket) {
        ticket.fail(Problem.outcomeUnknown());
        waiting.remove(ticket);
    }

    /** Whether the next command would hold up, or bring down, a transaction that other experiments share. */
    synchronized boolean needsOwnTransaction(int arms) {
        Ticket<?> next = waiting.peek();
        return next != null && (next.suspect || next.command.work(arms) > TURN_WORK);
    }

    synchronized List<Ticket<?>> claim(int arms) {
        List<Ticket<?>> claimed = new ArrayList<>();
        long work = 0;
        int size = 0;
        for (Ticket<?> next = waiting.peek(); next != null; next = waiting.peek()) {
            work += next.command.work(arms);
            size += next.command.size();
            if (!claimed.isEmpty()
                    && (work > TURN_WORK || size > TURN_SIZE || next.suspect || claimed.get(0).suspect)) {
                break;
            }
            claimed.add(waiting.remove());
        }
        return claimed;
    }

    /** Returns commands to the front, in their order. */
    synchronized void putBack(List<Ticket<?>> tickets, Ticket.@Nullable Doubt doubt) {
        for (int i = tickets.size() - 1; i >= 0; i--) {
            Ticket<?> ticket = tickets.get(i);
            if (!ticket.reply.isDone()) {
                ticket.doubt = doubt;
                waiting.addFirst(ticket);
            }
        }
    }

    /** With the row locked, the transaction in doubt has ended one way or the other. */
    synchronized void resolveDoubts(RowLock lock) {
        for (Iterator<Ticket<?>> tickets = waiting.iterator(); tickets.hasNext(); ) {
            Ticket<?> ticket = tickets.next();
            if (ticket.doubt == null) {
                return;
            }
            switch (lock.receipts().verdictOn(ticket.doubt.receipt(), lock.version() - ticket.doubt.versionBefore())) {
                case COMMITTED -> ticket.release();
                case UNKNOWN -> ticket.fail(Problem.outcomeUnknown());
                case ROLLED_BACK -> ticket.doubt = null;
            }
            if (ticket.reply.isDone()) {
                tickets.remove();
            }
        }
    }

    synchronized List<Ticket<?>> waiting() {
        return List.copyOf(waiting);
    }

    synchronized void fail(List<Ticket<?>> tickets, RuntimeException failure) {
        tickets.forEach(ticket -> ticket.fail(failure));
        waiting.removeIf(ticket -> ticket.reply.isDone());
    }
}
