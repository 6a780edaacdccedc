package dev.tailbound.bandit.world;

import static dev.tailbound.bandit.world.Provider.around;
import static dev.tailbound.bandit.world.Provider.doublingAt;
import static dev.tailbound.bandit.world.Provider.failingAfter;
import static dev.tailbound.bandit.world.Provider.queue;
import static dev.tailbound.bandit.world.Provider.roomy;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Worlds in which arms have a capacity, and some in which they only seem to. */
public final class Worlds {
    private Worlds() {}

    /** It can serve 60 calls a second. */
    public static Provider small() {
        return queue(around(200), 12);
    }

    /** A hundred calls a second, for this arm and two slower ones that have room. */
    public static Providers withBackups(Supplier<Provider> first) {
        return Providers.of(100, 900, () -> List.of(first.get(), queue(around(300), 24), queue(around(400), 80)));
    }

    /** Five times slower at first, and warm after 400 calls. */
    private static Provider.Time warmingUp() {
        int[] calls = {0};
        return random -> around(200).next(random) * Math.max(1, 5 - calls[0]++ / 100.0);
    }

    public static Providers named(String name) {
        return switch (name) {
            case "roomy" ->
                Providers.of(100, 900, () -> List.of(roomy(around(200)), roomy(around(300)), roomy(around(400))));
            case "queues" -> withBackups(Worlds::small);
            case "nearly full" ->
                Providers.of(
                        100,
                        900,
                        () -> List.of(queue(around(200), 10), queue(around(300), 12), queue(around(400), 14)));
            case "nearly full and noisy" ->
                Providers.of(
                        100,
                        3000,
                        () -> List.of(queue(around(200, 1), 10), queue(around(300, 1), 12), queue(around(400, 1), 10)));
            case "slowing" ->
                Providers.of(
                        100,
                        900,
                        () -> List.of(doublingAt(20, around(200)), doublingAt(40, around(300)), roomy(around(500))));
            case "rush hour" -> withBackups(Worlds::small).at(second -> 85 - 65 * Math.cos(second / 16));
            case "full then down" -> withBackups(() -> small().but(failingAfter(20), 60, 90));
            case "full then hung" -> withBackups(() -> small().but(failingAfter(Provider.TIMEOUT), 60, 90));
            case "scaled up" -> withBackups(() -> queue(around(200), 8).but(queue(around(200), 40), 60, 1e9));
            case "scaled down" -> withBackups(() -> queue(around(200), 40).but(queue(around(200), 8), 60, 1e9));
            case "first calls" ->
                Providers.of(
                                40,
                                1500,
                                () -> List.of(queue(around(200), 4), queue(around(300), 6), queue(around(450), 12)))
                        .counting(0, 2000);
            case "ten arms" ->
                Providers.of(
                        200,
                        1500,
                        () -> IntStream.range(0, 10)
                                .mapToObj(arm -> queue(around(200 + 30 * arm, 0.5), 9))
                                .toList());
            case "hundreds in flight" ->
                Providers.of(
                                2000,
                                900,
                                () -> List.of(
                                        queue(around(200), 240), queue(around(300), 480), queue(around(400), 1600)))
                        .counting(10_000, 25_000);
            case "one or two slots" ->
                Providers.of(
                        8, 1500, () -> List.of(queue(around(200), 1), queue(around(300), 2), queue(around(600), 8)));
            case "long and short calls" ->
                Providers.of(
                        300,
                        2600,
                        () -> IntStream.range(0, 6)
                                .mapToObj(arm -> Provider.batching(around(150 + 20 * arm, 1.2), 10 + 3 * arm))
                                .toList());
            case "added capacity" ->
                Providers.of(
                                60,
                                1200,
                                () -> List.of(
                                        queue(around(200), 4).but(queue(around(200), 32), 20, 1e9), roomy(around(400))))
                        .counting(6000, 10_000);
            case "cold start" ->
                Providers.of(
                                100,
                                1000,
                                () -> List.of(
                                        queue(around(200), 8),
                                        queue(around(200), 8),
                                        queue(around(200), 8),
                                        queue(warmingUp(), 8)))
                        .at(second -> second < 20 ? 100 : 130)
                        .counting(5000, 9000);
            default -> throw new IllegalArgumentException(name);
        };
    }
}
