package dev.tailbound.bandit.world;

import dev.tailbound.bandit.traffic.Outcome;
import java.util.Collections;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** An arm in a world with a clock. Times are in milliseconds. */
public interface Provider {
    double TIMEOUT = 10_000;

    interface Time {
        double next(Random random);
    }

    interface TimeByLoad {
        double next(int inFlight, Random random);
    }

    Answer call(double now, Random random);

    /** The loss is the time, up to the timeout. */
    static Answer taking(double time) {
        return Answer.late(Math.min(time, TIMEOUT), Math.min(time, TIMEOUT));
    }

    static Time around(double mean) {
        return around(mean, 0.25);
    }

    /** Log-normal. */
    static Time around(double mean, double spread) {
        return random -> mean * Math.exp(spread * random.nextGaussian() - spread * spread / 2);
    }

    static Provider roomy(Time time) {
        return (now, random) -> taking(time.next(random));
    }

    /** So many calls are served at once, and the rest wait their turn. */
    static Provider queue(Time time, int slots) {
        PriorityQueue<Double> freeAt = new PriorityQueue<>(Collections.nCopies(slots, 0.0));
        return (now, random) -> {
            double start = Math.max(now, freeAt.element());
            if (start - now >= TIMEOUT) {
                return taking(TIMEOUT);
            }
            double end = start + time.next(random);
            freeAt.remove();
            freeAt.add(end);
            return taking(end - now);
        };
    }

    static Provider slowing(TimeByLoad time) {
        PriorityQueue<Double> ends = new PriorityQueue<>();
        return (now, random) -> {
            while (!ends.isEmpty() && ends.element() <= now) {
                ends.remove();
            }
            double took = time.next(ends.size() + 1, random);
            ends.add(now + took);
            return Answer.late(took, took);
        };
    }

    static Provider doublingAt(double load, Time time) {
        return slowing((inFlight, random) -> Math.min(TIMEOUT, time.next(random) * (1 + Math.pow(inFlight / load, 2))));
    }

    /** As on a GPU: half as slow again when its slots are full, and beyond twice as many calls it gets no more work done. */
    static Provider batching(Time time, int slots) {
        return slowing((inFlight, random) ->
                Math.min(TIMEOUT, time.next(random) * Math.max(1 + 0.5 * inFlight / slots, (double) inFlight / slots)));
    }

    static Provider failingAfter(double time) {
        return (now, random) -> Answer.late(TIMEOUT, time);
    }

    /** Is the other from one second until another. */
    default Provider but(Provider other, double from, double until) {
        return (now, random) -> (from <= now / 1000 && now / 1000 < until ? other : this).call(now, random);
    }

    /** Each call gets a second metric, which follows from its loss. */
    default Provider withMetric(DoubleUnaryOperator ofLoss) {
        return (now, random) -> {
            Answer answer = call(now, random);
            return new Answer(Outcome.reported(answer.loss(), ofLoss.applyAsDouble(answer.loss())), answer.took());
        };
    }
}
