package dev.tailbound.bandit.world;

import dev.tailbound.bandit.world.Router;

import dev.tailbound.bandit.world.Provider;

import dev.tailbound.bandit.Exact;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Calls that arrive at random, take time, and are reported when they end.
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
    @SuppressWarnings("ArrayRecordComponent")
    public record Run(int[] arms, double[] losses) {
        public double mean() {
            return Arrays.stream(losses).average().orElseThrow();
        }

        public double risk() {
            return Exact.cvar(losses, 0.95);
        }

        public double share(int arm) {
            return (double) Arrays.stream(arms).filter(each -> each == arm).count() / arms.length;
        }
    }

    private record Ending(double at, int order, Router.Routed call, double loss) {}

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

    int size() {
        return arms.get().size();
    }

    /** The router decides so many calls at a time. */
    public Run play(Router router, int batch, long seed) {
        Random random = new Random(7919 * seed);
        List<Provider> providers = arms.get();
        PriorityQueue<Ending> endings =
                new PriorityQueue<>(Comparator.comparingDouble(Ending::at).thenComparingInt(Ending::order));
        int[] served = new int[calls];
        double[] losses = new double[calls];
        double now = 0;
        for (int call = 0; call < calls; call++) {
            while (call % batch == 0 && !endings.isEmpty() && endings.element().at() <= now) {
                Ending ended = endings.remove();
                ended.call().report().accept(now, ended.loss());
            }
            Router.Routed routed = router.route(now);
            Provider.Answer answer = providers.get(routed.arm()).call(now, random);
            double end = now + answer.took();
            if (random.nextDouble() < reported) {
                endings.add(new Ending(
                        flushEvery == 0 ? end : Math.ceil(end / flushEvery) * flushEvery, call, routed, answer.loss()));
            }
            served[call] = routed.arm();
            losses[call] = answer.loss();
            now += 1000 * random.nextExponential() / perSecond.applyAsDouble(now / 1000);
        }
        return new Run(Arrays.copyOfRange(served, from, calls), Arrays.copyOfRange(losses, from, calls));
    }

    /** Balancers see each call end at once. */
    public double meanUnderLeastConnections(long seed) {
        return reporting(1, 0)
                .play(Router.leastConnections(size(), new Random(seed)), 1, seed)
                .mean();
    }

    public double meanUnderTheBestBalancer(long seed) {
        return Stream.of(Router.roundRobin(size()), new Router.PeakEwma(size(), new Random(seed)))
                .mapToDouble(balancer -> reporting(1, 0).play(balancer, 1, seed).mean())
                .reduce(meanUnderLeastConnections(seed), Math::min);
    }
}
