package dev.tailbound.commit;

import dev.tailbound.platform.http.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commands that wait for one experiment, oldest first. At most one transaction serves a lane at a time. */
final class Lane<S> {
    /** About 10 ms. A turn takes no more, unless a single command does. */
    static final long TURN_WORK = 30_000;

    private static final int TURN_SIZE = 2000;
    /** A lane with no other in its transaction holds up no one, and a longer turn overlaps more of its writes. */
    private static final int TURNS_WITHOUT_COMPANY = 4;

    final String key;
    /** Whether the lane last failed for want of a database, rather than of time. */
    volatile boolean cutOff;

    private final Deque<Ticket<S, ?>> waiting = new ArrayDeque<>();

    Lane(String key) {
        this.key = key;
    }

    synchronized void add(Ticket<S, ?> ticket) {
        waiting.add(ticket);
    }

    synchronized boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Takes back a command that has certainly had no effect; false if it has, or may have. */
    synchronized boolean withdraw(Ticket<S, ?> ticket) {
        return ticket.doubt == null && waiting.remove(ticket);
    }

    /** Stops a command whose caller has gone from being applied later. */
    synchronized void abandon(Ticket<S, ?> ticket) {
        ticket.fail(Problem.outcomeUnknown());
        waiting.remove(ticket);
    }

    /** Whether the next command would hold up, or bring down, a transaction that other experiments share. */
    synchronized boolean needsOwnTransaction(S state) {
        Ticket<S, ?> next = waiting.peek();
        return next != null && (next.suspect || next.command.work(state) > TURN_WORK);
    }

    /** Commands in doubt get a turn to themselves, since any other would replace the receipt that they rest on. */
    synchronized List<Ticket<S, ?>> claim(S state, boolean inCompany) {
        int turns = inCompany ? 1 : TURNS_WITHOUT_COMPANY;
        List<Ticket<S, ?>> claimed = new ArrayList<>();
        long work = 0;
        int size = 0;
        for (Ticket<S, ?> next = waiting.peek(); next != null; next = waiting.peek()) {
            work += next.command.work(state);
            size += next.command.size();
            if (!claimed.isEmpty()
                    && (work > turns * TURN_WORK
                            || size > turns * TURN_SIZE
                            || next.suspect
                            || claimed.get(0).suspect
                            || (claimed.get(0).doubt != null && next.doubt == null))) {
                break;
            }
            claimed.add(waiting.remove());
        }
        return claimed;
    }

    /** Returns commands to the front, in their order. */
    synchronized void putBack(List<Ticket<S, ?>> tickets, Ticket.@Nullable Doubt doubt) {
        for (int i = tickets.size() - 1; i >= 0; i--) {
            Ticket<S, ?> ticket = tickets.get(i);
            if (!ticket.reply.isDone()) {
                ticket.doubt = ticket.doubt == null ? doubt : ticket.doubt;
                waiting.addFirst(ticket);
            }
        }
    }

    /**
     * With the row locked, the transaction in doubt has ended one way or the other. That it is visible does not show that
     * a standby has it, so its commands stay in doubt until a later commit has returned.
     */
    synchronized void resolveDoubts(Stamp stamp) {
        for (Iterator<Ticket<S, ?>> tickets = waiting.iterator(); tickets.hasNext(); ) {
            Ticket<S, ?> ticket = tickets.next();
            if (ticket.doubt == null) {
                return;
            }
            switch (stamp.receipts()
                    .verdictOn(ticket.doubt.receipt(), stamp.version() - ticket.doubt.versionBefore())) {
                case COMMITTED -> {}
                case UNKNOWN -> ticket.fail(Problem.outcomeUnknown());
                case ROLLED_BACK -> ticket.doubt = null;
            }
            if (ticket.reply.isDone()) {
                tickets.remove();
            }
        }
    }

    synchronized List<Ticket<S, ?>> waiting() {
        return List.copyOf(waiting);
    }

    synchronized void fail(List<Ticket<S, ?>> tickets, RuntimeException failure) {
        tickets.forEach(ticket -> ticket.fail(failure));
        waiting.removeIf(ticket -> ticket.reply.isDone());
    }
}
