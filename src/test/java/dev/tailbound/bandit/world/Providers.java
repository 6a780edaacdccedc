package dev.tailbound.bandit.world;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A world of providers, whose calls arrive at random, take time, and are reported when they end.
 *
 * @param perSecond by the second
 * @param from the first call that counts
 * @param reported the share of the calls that are reported
 * @param flushEvery reports wait for a multiple of so many milliseconds; 0 if they leave at once
 */
public record Providers(
        Supplier<List<Provider>> arms,
        DoubleUnaryOperator perSecond,
        double tau,
        int from,
        int calls,
        double reported,
        double flushEvery) {
    public static Providers of(double perSecond, double tau, Supplier<List<Provider>> arms) {
        return new Providers(arms, second -> perSecond, tau, 3200, 16_000, 1, 0);
    }

    public Providers counting(int first, int last) {
        return new Providers(arms, perSecond, tau, first, last, reported, flushEvery);
    }

    public Providers at(DoubleUnaryOperator rate) {
        return new Providers(arms, rate, tau, from, calls, reported, flushEvery);
    }

    public Providers reporting(double share, double everyMillis) {
        return new Providers(arms, perSecond, tau, from, calls, share, everyMillis);
    }

    public int size() {
        return arms.get().size();
    }

    /** The router decides so many calls at a time. Returns the calls that count. */
    public Calls play(Router router, int batch, long seed) {
        return new Play(router, seed)
                .inBatchesOf(batch)
                .spacedBy((now, random) -> 1000 * random.nextExponential() / perSecond.applyAsDouble(now / 1000))
                .play(calls, world())
                .callsFrom(from);
    }

    private World world() {
        List<Provider> providers = arms.get();
        return call -> {
            Answer answer = providers.get(call.arm()).call(call.now(), call.random());
            if (call.random().nextDouble() >= reported) {
                return answer.after(Answer.NEVER);
            }
            return flushEvery == 0
                    ? answer
                    : answer.after(Math.ceil((call.now() + answer.took()) / flushEvery) * flushEvery - call.now());
        };
    }

    /** Balancers see each call end at once. */
    public double meanUnderLeastConnections(long seed) {
        return reporting(1, 0)
                .play(Router.leastConnections(size(), new Random(seed)), 1, seed)
                .mean();
    }

    public Calls underTheBestBalancer(long seed) {
        return Stream.of(
                        Router.roundRobin(size()),
                        Router.leastConnections(size(), new Random(seed)),
                        new Router.PeakEwma(size(), new Random(seed)))
                .map(balancer -> reporting(1, 0).play(balancer, 1, seed))
                .min(Comparator.comparingDouble(Calls::mean))
                .orElseThrow();
    }
}
