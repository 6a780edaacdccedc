package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.springframework.stereotype.Service;

/** The way in for every decision and loss: it queues a command, and returns once that is committed. */
@Service
public class SerialOrder {
    /** A command that no transaction has taken up by then is withdrawn. */
    private static final Duration QUEUE_PATIENCE = Duration.ofMillis(3300);
    /** One that was taken up gets this much longer, which keeps every answer within 5 s. */
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(1);

    private final Admission admission = new Admission();
    private final Committers committers;

    SerialOrder(Committers committers, MeterRegistry meters) {
        this.committers = committers;
        Gauge.builder("tailbound.queue.depth", admission, Admission::waiting)
                .description("Commands that wait for their commit")
                .register(meters);
    }

    /** Whether callers are waiting, in which case background work should give way. */
    public boolean isBusy() {
        return admission.waiting() > 0;
    }

    public <R> R execute(String key, Command<R> command) {
        admission.enter(ExperimentKey.checked(key), command);
        try {
            Ticket<R> ticket = new Ticket<>(command);
            Lane lane = committers.submit(key, ticket);
            if (!isAnswered(lane, ticket, QUEUE_PATIENCE) && !isAnswered(lane, ticket, COMMIT_PATIENCE)) {
                lane.abandon(ticket);
            }
            return ticket.reply.join();
        } catch (CompletionException e) {
            throw (RuntimeException) requireNonNull(e.getCause());
        } finally {
            admission.leave(key, command);
        }
    }

    private static boolean isAnswered(Lane lane, Ticket<?> ticket, Duration patience) {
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

    private static boolean withdraw(Lane lane, Ticket<?> ticket) {
        if (lane.withdraw(ticket)) {
            ticket.fail(
                    lane.cutOff
                            ? Problem.databaseUnavailable()
                            : ProblemType.OVERLOADED.because(
                                    "The request's turn did not come in time. Nothing changed; try again."));
        }
        return ticket.reply.isDone();
    }
}
