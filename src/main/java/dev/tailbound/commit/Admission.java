package dev.tailbound.commit;

import dev.tailbound.platform.http.ProblemType;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Bounds what is waiting, by experiment and in all, so that overload is refused at once and in bounded memory. */
@Component
public final class Admission {
    // Each command holds a request thread, of which there are 400. The rest are for other experiments and for reads.
    private static final Load EXPERIMENT_LIMIT = new Load(280, 70_000);
    private static final Load TOTAL_LIMIT = new Load(360, 100_000);

    private final Map<String, Load> byExperiment = new HashMap<>();
    private Load total = Load.NONE;

    private record Load(int commands, int size) {
        static final Load NONE = new Load(0, 0);

        Load plus(int sign, Command<?, ?> command) {
            return new Load(commands + sign, size + sign * command.size());
        }

        boolean exceeds(Load limit) {
            return commands > limit.commands || size > limit.size;
        }
    }

    Admission(MeterRegistry meters) {
        Gauge.builder("tailbound.queue.depth", this, Admission::waiting)
                .description("Commands that wait for their commit")
                .register(meters);
    }

    /** Whether callers are waiting, in which case background work should give way. */
    public boolean isBusy() {
        return waiting() > 0;
    }

    synchronized void enter(String key, Command<?, ?> command) {
        Load own = byExperiment.getOrDefault(key, Load.NONE).plus(1, command);
        Load all = total.plus(1, command);
        if (own.exceeds(EXPERIMENT_LIMIT) || all.exceeds(TOTAL_LIMIT)) {
            throw ProblemType.OVERLOADED.because(
                    "The queue is full. Nothing changed; try again, or send fewer requests at once.");
        }
        byExperiment.put(key, own);
        total = all;
    }

    synchronized void leave(String key, Command<?, ?> command) {
        byExperiment.computeIfPresent(key, (same, own) -> own.commands() == 1 ? null : own.plus(-1, command));
        total = total.plus(-1, command);
    }

    private synchronized int waiting() {
        return total.commands();
    }
}
