package dev.tailbound.bandit.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.Health;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Calls;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.World;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arm 0 is the best, and there are three unless a test says otherwise. Calls are made one at a time. */
class RestsTest {
    private static final World HEALTHY =
            call -> Answer.prompt(200 + 100 * call.arm() + 20 * call.random().nextGaussian());

    private static Play oneByOne(int arms, long seed) {
        return new Play(new Bandit(arms, 900, seed), seed).inBatchesOf(1);
    }

    private static Answer refusal(double retryAfter) {
        return new Answer(new Outcome(Values.of(2700), Outcome.Ending.FAILED, retryAfter), 0);
    }

    private static World cancelling(double ofTheBest, double ofTheOthers) {
        return call -> call.random().nextDouble() < (call.arm() == 0 ? ofTheBest : ofTheOthers)
                ? Answer.CANCELLED
                : HEALTHY.answer(call);
    }

    private static long passedOver(Play run) {
        return run.calls().with(Safeguard.REST);
    }

    /** Returns the mean over the seeds. */
    private static double forEachSeed(String what, long least, long most, LongUnaryOperator figureOfSeed) {
        LongSummaryStatistics all = LongStream.range(0, Long.getLong("rests.seeds", 20))
                .map(figureOfSeed)
                .summaryStatistics();
        System.out.printf("FIGURE %s: %d to %d, on average %.1f%n", what, all.getMin(), all.getMax(), all.getAverage());
        assertThat(List.of(all.getMin(), all.getMax())).as(what).allMatch(each -> least <= each && each <= most);
        return all.getAverage();
    }

    @ParameterizedTest
    @CsvSource({"10, 0, 0", "10, 0, 1000", "2000, 1, 1000", "60000, 30, 1000"})
    void anArmThatAlwaysRefusesGetsFewCalls(double millisApart, double retryAfter, int healthyRounds) {
        forEachSeed(
                "refused of 600",
                3,
                60,
                seed -> oneByOne(3, seed)
                        .spacedBy((now, random) -> millisApart)
                        .play(healthyRounds, HEALTHY)
                        .play(600, call -> call.arm() == 0 ? refusal(retryAfter) : HEALTHY.answer(call))
                        .latest(600)
                        .to(0));
    }

    /** The arm takes a third of each minute's calls, whether its retryAfter is of any use or not. */
    @ParameterizedTest
    @CsvSource({"2000, 0", "2000, 1", "100, 0", "100, 1", "100, 40", "20, 0"})
    void aQuotaThatComesBackEachMinuteIsUsed(double millisApart, double retryAfter) {
        int perMinute = (int) (60_000 / millisApart);
        forEachSeed("percent of the quota used", 90, 100, seed -> {
            int[] used = new int[4];
            oneByOne(3, seed).spacedBy((now, random) -> millisApart).play(used.length * perMinute, call -> {
                int minute = call.round() / perMinute;
                boolean isRefused = call.arm() == 0 && used[minute] == perMinute / 3;
                used[minute] += call.arm() == 0 && !isRefused ? 1 : 0;
                return isRefused ? refusal(retryAfter) : HEALTHY.answer(call);
            });
            return 100L * IntStream.of(used).sum() / used.length / (perMinute / 3);
        });
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 0", "10, 1, 0", "1000, 1, 0", "1000, 0.97, 0", "1000, 1, 0.3"})
    void anArmWhoseDecisionsAreCancelledGetsFewOfThem(int healthyRounds, double ofTheBest, double ofTheOthers) {
        forEachSeed(
                "unused of 600",
                20,
                ofTheBest == 1 ? 80 : 200,
                seed -> oneByOne(3, seed)
                        .play(healthyRounds, cancelling(ofTheOthers, ofTheOthers))
                        .play(600, cancelling(ofTheBest, ofTheOthers))
                        .latest(600)
                        .to(0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.5, 0.8, 0.9, 0.97, 1})
    void callersWhoCancelEvenlyHardlyEverSeeARest(double share) {
        double mean = forEachSeed(
                "passed over at " + share,
                0,
                32,
                seed -> passedOver(oneByOne(3, seed).play(3000, cancelling(share, share))));

        assertThat(mean).isLessThan(1);
    }

    /** Only calls to the other arms can show that those are cancelled too. */
    @ParameterizedTest
    @ValueSource(doubles = {0.8, 0.95, 1})
    void callersWhoStartToCancelEvenlyCostAFewRestsAndNoAttention(double share) {
        forEachSeed("passed over from " + share, 0, 200, seed -> {
            Play run = oneByOne(3, seed).play(1000, HEALTHY);
            return passedOver(run.play(3000, call -> {
                assertThat(run.bandit().view().health().of(call.arm())).isNotEqualTo(Health.UNUSED);
                return cancelling(share, share).answer(call);
            }));
        });
    }

    /** Callers ask for 100 decisions at a time. They use only the first so many, and none of every other batch if asked. */
    @ParameterizedTest
    @CsvSource({"50, false, 0", "10, false, 0", "100, true, 100"})
    void callersWhoCancelInBurstsCostOneBatchAtMost(int used, boolean dropsWholeBatches, int most) {
        World bursts = call -> call.round() % 100 >= used || (dropsWholeBatches && call.round() % 200 < 100)
                ? Answer.CANCELLED
                : HEALTHY.answer(call);

        forEachSeed(
                "used calls that passed over the best arm, in bursts",
                0,
                most,
                seed -> oneByOne(3, seed).play(200, HEALTHY).inBatchesOf(100).play(3000, bursts).calls().all().stream()
                        .filter(call -> call.safeguard() == Safeguard.REST
                                && call.arm() != 0
                                && call.answer().outcome() != null)
                        .count());
    }

    /** Each wave has 200 decisions. Callers cancel some at once, and report the others when the wave is over. */
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.5, 0.75})
    void callersWhoCancelAtOnceAndReportLaterHardlyEverSeeARest(double share) {
        World waves = call -> call.random().nextDouble() < share
                ? Answer.CANCELLED
                : HEALTHY.answer(call).after(199.5 - call.round() % 200);

        double mean = forEachSeed(
                "passed over in waves",
                0,
                200,
                seed -> passedOver(oneByOne(3, seed).play(200, HEALTHY).play(2000, waves)));

        assertThat(mean).isLessThan(1);
    }

    /** A cancellation comes so many rounds after its decision, as when callers give up on a call that hangs. */
    @ParameterizedTest
    @CsvSource({"1, 30", "1, 200", "2, 0", "5, 0"})
    void armsThatHangOrBreakTogetherAreAllLeft(int broken, int lateBy) {
        forEachSeed("to each of " + broken + " broken arms, of 600", 10, 80, seed -> {
            Calls calls = oneByOne(broken + 1, seed)
                    .play(1000, HEALTHY)
                    .play(600, call -> call.arm() < broken ? Answer.CANCELLED.after(lateBy) : HEALTHY.answer(call))
                    .latest(600);
            assertThat(calls.with(Safeguard.REST)).isPositive();
            return (600 - calls.to(broken)) / broken;
        });
    }

    /** With a uniform prior, one used decision makes the rate of unused ones Beta(1, 2), whose nth moment is 2 / ((n + 1)(n + 2)). */
    @Test
    void theChanceOfARunIsAMomentOfTheBetaDistribution() {
        assertThat(new Endings(0, 1).chanceOfARun(8)).isCloseTo(2.0 / 90, within(1e-15));
        assertThat(new Endings(3, 0).chanceOfARun(6)).isCloseTo(0.4, within(1e-15));
    }
}
