package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.outcome.Settler;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One run's calls: when they come, how long they wait and take, and when they are reported. Times are in milliseconds. */
final class Run {
    private final Scenario scenario;
    private final Conditions conditions;
    private final List<Callers> callers;
    private final Player player;

    /** Arrivals have dice of their own, so that every policy meets the same ones. */
    private final Dice nature;

    private final Dice arrivals;

    /** By arm, when its busy slots come free. */
    private final Map<Integer, PriorityQueue<Double>> slots = new HashMap<>();

    private final Queue<Made> delayed = new ArrayDeque<>();
    private final Queue<Made> underWay = new PriorityQueue<>(Comparator.comparingDouble(Made::endsAt)
            .thenComparingLong(made -> made.call().round()));
    private double now;

    record Made(Callers by, Call call, Outcome outcome, double endsAt) {}

    Run(List<Callers> callers, Player player, long seed) {
        this.scenario = callers.get(0).world().scenario();
        this.conditions = scenario.conditionsOrNone();
        this.callers = callers;
        this.player = player;
        this.nature = new Dice().key(Dice.mix(seed, 0), 0);
        this.arrivals = new Dice().key(Dice.mix(seed, 1), 0);
    }

    /** Plays this round, and reports what has ended by the next. */
    Made play(int round) {
        Callers by = nextCallers();
        Made made = answer(by, player.play(by.segment(), (long) now), round);
        delayed.add(made);
        if (delayed.size() > scenario.feedbackDelay()) {
            underWay.add(delayed.remove());
        }
        if (conditions.callsPerSecond() != null) {
            now += 1000 * arrivals.gamma(1) / conditions.callsPerSecond();
        }
        while (!underWay.isEmpty() && underWay.element().endsAt() <= now) {
            report(underWay.remove());
        }
        return made;
    }

    private Callers nextCallers() {
        double left = callers.size() == 1 ? 0 : uniform(arrivals);
        int place = 0;
        for (left -= callers.get(0).share();
                left >= 0 && place < callers.size() - 1;
                left -= callers.get(place).share()) {
            place++;
        }
        return callers.get(place);
    }

    private Made answer(Callers by, Call call, int round) {
        SimulatedArm arm = by.world().at(round).arms().get(call.arm()).arm();
        double[] values = arm.draw(nature);
        double endsAt = now;
        if (conditions.callsPerSecond() != null) {
            endsAt = serve(call.arm(), arm.slots(), Math.max(0, values[0]));
            values[0] = endsAt - now;
        }
        boolean fails = arm.failureRate() != null && uniform(nature) < arm.failureRate();
        int errorMetric = by.world().goal().errorMetric();
        if (fails) {
            values[0] = Math.max(values[0], requireNonNull(conditions.failureLoss()));
        }
        if (fails && errorMetric > 0) {
            values[errorMetric] = Math.max(values[errorMetric], 1);
        }
        return new Made(
                by,
                call,
                new Outcome(Values.of(values), fails ? Outcome.Ending.FAILED : Outcome.Ending.ANSWERED, null),
                endsAt);
    }

    /** First come, first served. Returns when the call ends. */
    private double serve(int arm, @Nullable Integer most, double time) {
        PriorityQueue<Double> busy = slots.computeIfAbsent(arm, absent -> new PriorityQueue<>());
        double start = now;
        while (!busy.isEmpty() && (busy.element() <= now || (most != null && busy.size() >= most))) {
            start = Math.max(start, busy.remove());
        }
        busy.add(start + time);
        return start + time;
    }

    /** The paper's baselines know only the loss. */
    private void report(Made made) {
        Outcome outcome = made.outcome();
        Values known = Values.of(Arrays.copyOf(
                outcome.values().toArray(), player.learners().common().metrics().size()));
        new Settler(player.caller(made.by().segment()), (long) now)
                .settle(made.call(), new Outcome(known, outcome.ending(), null));
    }

    private static double uniform(Dice dice) {
        return dice.below(1 << 30) / (double) (1 << 30);
    }
}
