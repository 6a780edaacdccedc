package dev.tailbound.commit;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The way in for every command: it queues a command, and returns once that is committed. */
public final class SerialOrder<S> implements AutoCloseable {
    /** A command that no transaction has taken up by then is withdrawn. */
    private static final Duration QUEUE_PATIENCE = Duration.ofMillis(3300);
    /** One that was taken up gets this much longer, which keeps every answer within 5 s unless its work is vast. */
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(1);

    private final Admission admission;
    private final Committers<S> committers;

    public SerialOrder(
            Store<S> store,
            List<Table<S>> tables,
            Transactions transactions,
            Admission admission,
            Interruptions interruptions,
            MeterRegistry meters) {
        this.admission = admission;
        this.committers = new Committers<>(new GroupCommit<>(transactions, store, tables, interruptions, meters));
    }

    public <R> R execute(String key, Command<S, R> command) {
        admission.enter(ExperimentKey.checked(key), command);
        try {
            Ticket<S, R> ticket = new Ticket<>(command);
            Lane<S> lane = committers.submit(key, ticket);
            if (!isAnswered(lane, ticket, QUEUE_PATIENCE)
                    && !isAnswered(lane, ticket, COMMIT_PATIENCE.plus(ticket.expectedToTake))) {
                lane.abandon(ticket);
            }
            return ticket.reply.join();
        } catch (CompletionException e) {
            throw (RuntimeException) requireNonNull(e.getCause());
        } finally {
            admission.leave(key, command);
        }
    }

    private boolean isAnswered(Lane<S> lane, Ticket<S, ?> ticket, Duration patience) {
        try {
            ticket.reply.get(patience.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException refused) {
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return withdraw(lane, ticket);
        } catch (TimeoutException e) {
            return withdraw(lane, ticket);
        }
    }

    private boolean withdraw(Lane<S> lane, Ticket<S, ?> ticket) {
        if (lane.withdraw(ticket)) {
            ticket.fail(
                    lane.cutOff
                            ? Problem.databaseUnavailable()
                            : ProblemType.OVERLOADED.because(
                                    "The request's turn did not come in time. Nothing changed; try again."));
        }
        return ticket.reply.isDone();
    }

    @Override
    public void close() {
        committers.close();
    }
}
