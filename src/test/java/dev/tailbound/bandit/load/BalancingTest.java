package dev.tailbound.bandit.load;

import static dev.tailbound.bandit.world.Provider.around;
import static dev.tailbound.bandit.world.Provider.queue;
import static dev.tailbound.bandit.world.Provider.roomy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Calls;
import dev.tailbound.bandit.world.Provider;
import dev.tailbound.bandit.world.Providers;
import dev.tailbound.bandit.world.Worlds;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The learner beside round robin, least connections and peak EWMA. Figures are medians over the seeds. */
class BalancingTest {
    private static final int SEEDS = Integer.getInteger("load.seeds", 3);

    private static double median(List<double[]> runs, int figure) {
        return runs.stream().mapToDouble(run -> run[figure]).sorted().toArray()[runs.size() / 2];
    }

    @ParameterizedTest
    @CsvSource({
        "roomy, 0.8, 0",
        "queues, 0.95, 0",
        "nearly full, 1.08, 0",
        "nearly full and noisy, 1.1, 2",
        "slowing, 1.05, 0",
        "rush hour, 0.95, 0",
        "full then down, 0.6, 2",
        "full then hung, 0.95, 2",
        "scaled up, 0.85, 0",
        "scaled down, 1, 6",
        "first calls, 1.05, 1",
        "ten arms, 1, 2",
        "hundreds in flight, 1, 4",
        "one or two slots, 1, 2",
        "long and short calls, 1.1, 2",
        "added capacity, 0.85, 2",
        "cold start, 1.15, 4"
    })
    void theMeanIsNearTheBestBalancersOrBelowIt(String name, double ratio, int incidents) {
        Providers world = Worlds.named(name);
        List<double[]> runs = LongStream.rangeClosed(1, SEEDS)
                .mapToObj(seed -> {
                    Bandit bandit = new Bandit(world.size(), world.tau(), seed);
                    Calls run = world.play(
                            bandit, Set.of("first calls", "one or two slots").contains(name) ? 1 : 4, seed);
                    return new double[] {
                        run.mean() / world.underTheBestBalancer(seed).mean(),
                        bandit.incidents().size(),
                        run.risk() / world.tau()
                    };
                })
                .toList();

        System.out.printf(
                "FIGURE %s: %.2f of the best balancer, %.0f incidents%n", name, median(runs, 0), median(runs, 1));
        assertThat(median(runs, 0)).isLessThanOrEqualTo(ratio);
        assertThat(median(runs, 1)).isLessThanOrEqualTo(incidents);
        assertThat(median(runs, 2)).isLessThan(name.endsWith("hung") ? 1.2 : 1);
    }

    @Test
    void theCheapestArmIsFilledAsFarAsTheBudgetAllows() {
        Providers world = Providers.of(
                100,
                900,
                () -> List.of(
                        Worlds.small().withMetric(loss -> 1), roomy(around(300)).withMetric(loss -> 10)));
        Goal cost = new Goal(List.of(Budget.cvar(0.95, 900), Budget.cvar(0, Double.POSITIVE_INFINITY)), 1, -1);

        Calls run = world.play(new Bandit(Bandit.settings(2, cost, 1)), 4, 1);

        assertThat(run.share(0)).isGreaterThan(0.55);
        assertThat(run.risk()).isLessThan(900);
    }

    /** Beyond 14 calls in flight the faster arm refuses half, as quickly as it answers. With all calls it would have 20. */
    @Test
    void anErrorRateThatRisesWithLoadIsKeptWithinItsBudget() {
        double refused = 200.5;
        Providers world = Providers.of(
                100,
                900,
                () -> List.of(
                        Provider.slowing((inFlight, random) -> inFlight > 14 && random.nextBoolean()
                                        ? refused
                                        : around(200).next(random))
                                .withMetric(loss -> loss == refused ? 1 : 0),
                        roomy(around(300)).withMetric(loss -> 0)));
        Goal goal = new Goal(List.of(Budget.cvar(0.95, 900), Budget.cvar(0, 0.05)), 0, -1);
        Bandit bandit = new Bandit(Bandit.settings(2, goal, 1));

        Calls run = world.play(bandit, 1, 1);

        assertThat(run.withLoss(refused)).isLessThan(run.all().size() / 20);
        assertThat(run.share(0)).isGreaterThan(0.5);
        assertThat(bandit.loads().points(0, 1)).last().matches(point -> point.mean() > 0.05);
        assertThat(bandit.loads().points(1, 1)).isNull();
    }

    /** Once it is marked down it still beats the other arm, whose calls all break the budget, until it is crowded. */
    @Test
    void anArmThatIsDownStillLearnsItsCurve() {
        Providers world = Providers.of(
                50,
                400,
                () -> List.of(queue(around(100), 4).but(queue(around(420, 0.05), 4), 40, 1e9), roomy(around(1500))));

        assertThat(world.counting(4000, 8000)
                        .play(new Bandit(2, world.tau(), 1), 1, 1)
                        .mean())
                .isLessThan(1500);
    }

    /** A caller crashes with 200 calls under way, and no timeout ends them. */
    @Test
    void lostReportsDoNotKeepAnArmCrowdedForGood() {
        Providers world = Worlds.named("queues");
        Bandit bandit = new Bandit(world.size(), world.tau(), 1);
        world.counting(0, 2000).play(bandit, 4, 1);
        IntStream.range(0, 200).forEach(call -> bandit.route(Caller.ANYONE, 0));

        assertThat(world.counting(4000, 6000).play(bandit, 4, 2).share(0)).isGreaterThan(0.45);
    }

    /** The two others can take only 90 of the 100 calls a second, so they stay crowded for as long as the first is out. */
    @Test
    void anArmThatIsDownIsProbedWhileAllOthersAreCrowded() {
        Providers world = Providers.of(
                100,
                9000,
                () -> List.of(
                        roomy(around(200)).but(Provider.failingAfter(20), 20, 40),
                        queue(around(200), 9),
                        queue(around(200), 9)));

        assertThat(world.counting(7000, 9000)
                        .play(new Bandit(3, world.tau(), 1), 4, 1)
                        .mean())
                .isLessThan(250);
    }

    /** Two arms are often crowded. The third has room, and is either five times slower or fails every call. */
    @ParameterizedTest
    @CsvSource({"1000, 40, 60", "10000, 2, 20"})
    void aSlowNewArmIsWarmedUpOnceRoomIsShortUnlessThatWouldBreakTheBudget(double latency, long least, long most) {
        Providers world = Providers.of(
                        65, 1000, () -> List.of(queue(around(200), 8), queue(around(200), 8), roomy(around(latency))))
                .counting(0, 2000);

        assertThat(world.play(new Bandit(3, world.tau(), 1), 1, 1).to(2)).isBetween(least, most);
    }

    @Test
    void callersWhoReportOneCallInTenStillSpreadTheLoad() {
        Providers world = Worlds.named("queues").counting(10_000, 30_000);

        assertThat(world.reporting(0.1, 0)
                        .play(new Bandit(world.size(), world.tau(), 1), 1, 1)
                        .mean())
                .isLessThan(1.3 * world.meanUnderLeastConnections(1));
    }
}
