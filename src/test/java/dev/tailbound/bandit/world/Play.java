package dev.tailbound.bandit.world;

import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Plays a world against a router. Calls are decided in batches, and after each batch the calls that have ended are reported.
 * Unless told otherwise, calls come one millisecond apart, so that a delay in milliseconds is also one in rounds.
 */
public final class Play {
    private final Router router;
    private final Random random;
    private final List<Calls.Played> played = new ArrayList<>();
    private final Queue<Ending> underWay =
            new PriorityQueue<>(Comparator.comparingDouble(Ending::at).thenComparingInt(Ending::round));
    private IntSupplier batchSize = () -> 20;
    private Function<Random, Caller> callerOfBatch = any -> Caller.ANYONE;
    private ToDoubleBiFunction<Double, Random> gapAfter = (time, any) -> 1;
    private double now;

    private record Ending(double at, int round, Router.Routed call, Outcome outcome) {}

    public Play(Router router, long seed) {
        this.router = router;
        this.random = new Random(7919 * seed);
    }

    public Play inBatchesOf(IntSupplier size) {
        batchSize = size;
        return this;
    }

    public Play inBatchesOf(int size) {
        return inBatchesOf(() -> size);
    }

    /** Each batch comes from one caller. */
    public Play by(Function<Random, Caller> caller) {
        callerOfBatch = caller;
        return this;
    }

    /** The function gives the milliseconds from a call at some time until the next call. */
    public Play spacedBy(ToDoubleBiFunction<Double, Random> gap) {
        gapAfter = gap;
        return this;
    }

    /** Goes on for so many calls. */
    public Play play(int calls, World world) {
        for (int end = played.size() + calls; played.size() < end; ) {
            Caller caller = callerOfBatch.apply(random);
            for (int left = Math.min(batchSize.getAsInt(), end - played.size()); left > 0; left--) {
                call(caller, world);
            }
            while (!underWay.isEmpty() && underWay.element().at() < now) {
                Ending ended = underWay.remove();
                ended.call().report().accept(ended.at(), ended.outcome());
            }
            router.endBatch();
        }
        return this;
    }

    /** The router, where that is the learner. */
    public Bandit bandit() {
        return (Bandit) router;
    }

    public int rounds() {
        return played.size();
    }

    public double now() {
        return now;
    }

    public Calls calls() {
        return callsFrom(0);
    }

    public Calls callsFrom(int round) {
        return calls(round, played.size());
    }

    public Calls latest(int calls) {
        return callsFrom(played.size() - calls);
    }

    public Calls calls(int from, int to) {
        return new Calls(List.copyOf(played.subList(from, to)));
    }

    /** The arm's share of the last fifth. */
    public double lateShare(int arm) {
        return latest(played.size() / 5).share(arm);
    }

    /** The rounds from that one until the arm first gets 180 of the next 200; all that are left if it never does. */
    public int roundsUntilLead(int arm, int from) {
        return IntStream.iterate(from, at -> at + 200 <= played.size(), at -> at + 10)
                        .filter(at -> calls(at, at + 200).to(arm) >= 180)
                        .findFirst()
                        .orElse(played.size())
                - from;
    }

    private void call(Caller caller, World world) {
        Router.Routed routed = router.route(caller, now);
        Answer answer = world.answer(new World.Attempt(routed.arm(), played.size(), now, caller, random));
        underWay.add(new Ending(now + answer.took(), played.size(), routed, answer.outcome()));
        played.add(new Calls.Played(caller, routed.arm(), routed.safeguard(), answer));
        now += gapAfter.applyAsDouble(now, random);
    }
}
