package dev.tailbound.bandit.world;

import java.util.Collections;
import java.util.PriorityQueue;
import java.util.Random;

/** An arm in a world with a clock. Times are in milliseconds. */
public interface Provider {
    double TIMEOUT = 10_000;

    /** {@code took} is the time until the caller knows. */
    record Answer(double took, double loss) {
        static Answer after(double time) {
            return new Answer(Math.min(time, TIMEOUT), Math.min(time, TIMEOUT));
        }
    }

    interface Time {
        double next(Random random);
    }

    interface TimeByLoad {
        double next(int inFlight, Random random);
    }

    Answer call(double now, Random random);

    static Time around(double mean) {
        return around(mean, 0.25);
    }

    /** Log-normal. */
    static Time around(double mean, double spread) {
        return random -> mean * Math.exp(spread * random.nextGaussian() - spread * spread / 2);
    }

    static Provider roomy(Time time) {
        return (now, random) -> Answer.after(time.next(random));
    }

    /** So many calls are served at once, and the rest wait their turn. */
    static Provider queue(Time time, int slots) {
        PriorityQueue<Double> freeAt = new PriorityQueue<>(Collections.nCopies(slots, 0.0));
        return (now, random) -> {
            double start = Math.max(now, freeAt.element());
            if (start - now >= TIMEOUT) {
                return Answer.after(TIMEOUT);
            }
            double end = start + time.next(random);
            freeAt.remove();
            freeAt.add(end);
            return Answer.after(end - now);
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
            return new Answer(took, took);
        };
    }

    static Provider doublingAt(double load, Time time) {
        return slowing((inFlight, random) -> Math.min(TIMEOUT, time.next(random) * (1 + Math.pow(inFlight / load, 2))));
    }

    static Provider failingAfter(double time) {
        return (now, random) -> new Answer(time, TIMEOUT);
    }

    /** Is the other from one second until another. */
    default Provider but(Provider other, double from, double until) {
        return (now, random) -> (from <= now / 1000 && now / 1000 < until ? other : this).call(now, random);
    }
}
