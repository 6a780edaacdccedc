package dev.tailbound.bandit.world;

import static dev.tailbound.bandit.world.Provider.around;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Providers and traffic that nobody chose. The number decides everything, so a world can be played again. */
public record RandomWorld(long number, Event event, Providers providers, int batch, double slack) {
    private static final int CALLS = 12_000;

    public enum Event {
        NONE,
        /** The fastest arm fails every call for a fifth of the time. */
        OUTAGE,
        /** It is three times slower instead. */
        SLOWDOWN,
        /** Each arm's speed moves up and down by about a third. */
        DRIFT
    }

    private enum Kind {
        ROOMY,
        QUEUE,
        BATCHING
    }

    /** {@code spread} is that of the latency's logarithm. */
    private record Arm(Kind kind, double mean, double spread, int slots) {
        /** The function gives how many times slower than usual the arm is, by the millisecond. */
        Provider provider(DoubleUnaryOperator slowness) {
            double[] factor = {1};
            Provider.Time time = random -> factor[0] * around(mean, spread).next(random);
            Provider provider = switch (kind) {
                case ROOMY -> Provider.roomy(time);
                case QUEUE -> Provider.queue(time, slots);
                case BATCHING -> Provider.batching(time, slots);
            };
            return (now, random) -> {
                factor[0] = slowness.applyAsDouble(now);
                return provider.call(now, random);
            };
        }
    }

    public static RandomWorld of(long number) {
        Random random = new Random(new SplittableRandom(number).nextLong());
        double widest = logUniform(random, 1.1, 4);
        double[] means = random.doubles(random.nextInt(2, 9))
                .map(place -> 100 * Math.pow(widest, place))
                .sorted()
                .toArray();
        double inFlight = logUniform(random, 4, 200);
        double perMilli = inFlight / Arrays.stream(means).average().orElseThrow();
        List<Arm> arms = arms(means, perMilli / random.nextDouble(0.2, 0.85), random);
        Event event = oneOf(random, Event.NONE, Event.NONE, Event.OUTAGE, Event.SLOWDOWN, Event.DRIFT);
        double dip = oneOf(random, 0.0, 0.5);
        double secondsPerRush = logUniform(random, 2000, 10_000) / perMilli / 1000;
        Providers providers = Providers.of(
                        0,
                        0,
                        () -> IntStream.range(0, arms.size())
                                .mapToObj(place -> provider(arms.get(place), place, event, CALLS / perMilli))
                                .toList())
                .at(second -> 1000 * perMilli * (1 - dip * Math.pow(Math.cos(Math.PI * second / secondsPerRush), 2)))
                .counting(CALLS / 5, CALLS);
        return new RandomWorld(
                number,
                event,
                providers,
                (int) Math.max(1, Math.round(inFlight / 8)),
                oneOf(random, 0.7, 1.2, 2.0, 4.0));
    }

    /** Together they can take so many calls a millisecond. */
    private static List<Arm> arms(double[] means, double capacity, Random random) {
        Kind ofAll = oneOf(random, Kind.ROOMY, Kind.QUEUE, Kind.BATCHING, null);
        double ofLengths = oneOf(random, 0.0, 0.7, 1.2);
        double noise = logUniform(random, 0.1, 0.8);
        double[] sizes =
                Arrays.stream(means).map(any -> logUniform(random, 1, 4)).toArray();
        double total = Arrays.stream(sizes).sum();
        return IntStream.range(0, means.length)
                .mapToObj(arm -> new Arm(
                        ofAll == null ? oneOf(random, Kind.values()) : ofAll,
                        means[arm],
                        Math.hypot(ofLengths, noise * logUniform(random, 0.7, 1.4)),
                        (int) Math.ceil(capacity * sizes[arm] / total * means[arm])))
                .toList();
    }

    private static Provider provider(Arm arm, int place, Event event, double millis) {
        double from = 0.45 * millis;
        double until = 0.65 * millis;
        if (event == Event.DRIFT) {
            double period = millis / (24.0 - 2 * place);
            return arm.provider(
                    now -> Math.exp(0.3 * (Math.sin(now / period + 2 * place) + Math.sin(2.7 * now / period))));
        }
        Provider usual =
                arm.provider(now -> event == Event.SLOWDOWN && place == 0 && from <= now && now < until ? 3 : 1);
        return event == Event.OUTAGE && place == 0
                ? usual.but(Provider.failingAfter(10), from / 1000, until / 1000)
                : usual;
    }

    private static double logUniform(Random random, double least, double most) {
        return Math.exp(random.nextDouble(Math.log(least), Math.log(most)));
    }

    @SafeVarargs
    private static <T> T oneOf(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
