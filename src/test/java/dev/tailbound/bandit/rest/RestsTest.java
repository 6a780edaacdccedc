package dev.tailbound.bandit.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arm 0 is the best, and there are three unless a test says otherwise. Calls are made one at a time, on a simulated clock. */
class RestsTest {
    private static final int[] ARMS = {0, 1, 2};

    private enum Ending {
        ANSWERED,
        CANCELLED,
        REFUSED
    }

    private interface Provider {
        Ending end(int arm, long millis);
    }

    private static final class Calls {
        final Learner learner;
        final Random random;
        final long millisApart;
        final double retryAfter;
        long now;

        Calls(long seed, long millisApart, double retryAfter) {
            this.learner =
                    new Learner(new Terms(Model.EMPIRICAL, Budget.cvar(0.95, 900), seed, ARMS, true), ARMS.length);
            this.random = new Random(seed);
            this.millisApart = millisApart;
            this.retryAfter = retryAfter;
        }

        List<Choice> play(int rounds, Provider provider) {
            Audience everyone = Audience.of(learner);
            List<Choice> choices = new ArrayList<>();
            for (int round = 0; round < rounds; round++, now += millisApart) {
                Chooser.Decided decided =
                        new Chooser(everyone, new Request(ARMS, null, null, false, Routing.FREE, now)).decide();
                int arm = decided.choice().arm();
                choices.add(decided.choice());
                switch (provider.end(arm, now)) {
                    case ANSWERED -> everyone.settle(decided.call(), answer(arm));
                    case CANCELLED -> everyone.cancel(decided.call(), null);
                    case REFUSED -> {
                        Outcome refusal = new Outcome(new double[] {2700}, Outcome.Ending.FAILED, retryAfter);
                        everyone.settle(decided.call(), refusal);
                        learner.quotas().noteOutcome(arm, refusal, now);
                    }
                }
            }
            return choices;
        }

        Outcome answer(int arm) {
            return Outcome.reported(200 + 100 * arm + 20 * random.nextGaussian());
        }

        Provider cancelling(double ofTheBest, double ofTheOthers) {
            return (arm, millis) ->
                    random.nextDouble() < (arm == 0 ? ofTheBest : ofTheOthers) ? Ending.CANCELLED : Ending.ANSWERED;
        }
    }

    private static long toTheBest(List<Choice> choices) {
        return choices.stream().filter(choice -> choice.arm() == 0).count();
    }

    private static long passedOver(List<Choice> choices) {
        return choices.stream()
                .filter(choice -> choice.safeguard() == Safeguard.REST)
                .count();
    }

    /** Returns the mean over the seeds. */
    private static double forEachSeed(
            String what, long millisApart, double retryAfter, ToLongFunction<Calls> figure, long least, long most) {
        LongSummaryStatistics all = LongStream.range(0, Long.getLong("rests.seeds", 20))
                .map(seed -> figure.applyAsLong(new Calls(seed, millisApart, retryAfter)))
                .summaryStatistics();
        System.out.printf("FIGURE %s: %d to %d, on average %.1f%n", what, all.getMin(), all.getMax(), all.getAverage());
        assertThat(List.of(all.getMin(), all.getMax())).as(what).allMatch(each -> least <= each && each <= most);
        return all.getAverage();
    }

    @ParameterizedTest
    @CsvSource({"10, 0, 0", "10, 0, 1000", "2000, 1, 1000", "60000, 30, 1000"})
    void anArmThatAlwaysRefusesGetsFewCalls(long millisApart, double retryAfter, int healthyRounds) {
        forEachSeed(
                "refused of 600",
                millisApart,
                retryAfter,
                calls -> {
                    calls.play(healthyRounds, (arm, millis) -> Ending.ANSWERED);
                    return toTheBest(calls.play(600, (arm, millis) -> arm == 0 ? Ending.REFUSED : Ending.ANSWERED));
                },
                3,
                60);
    }

    /** The arm takes a third of each minute's calls, whether its retryAfter is of any use or not. */
    @ParameterizedTest
    @CsvSource({"2000, 0", "2000, 1", "100, 0", "100, 1", "100, 40", "20, 0"})
    void aQuotaThatComesBackEachMinuteIsUsed(long millisApart, double retryAfter) {
        int perMinute = (int) (60_000 / millisApart);
        forEachSeed(
                "percent of the quota used",
                millisApart,
                retryAfter,
                calls -> {
                    int[] used = new int[4];
                    calls.play(used.length * perMinute, (arm, millis) -> {
                        int minute = (int) (millis / 60_000);
                        boolean isRefused = arm == 0 && used[minute] == perMinute / 3;
                        used[minute] += arm == 0 && !isRefused ? 1 : 0;
                        return isRefused ? Ending.REFUSED : Ending.ANSWERED;
                    });
                    return 100L * IntStream.of(used).sum() / used.length / (perMinute / 3);
                },
                90,
                100);
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 0", "10, 1, 0", "1000, 1, 0", "1000, 0.97, 0", "1000, 1, 0.3"})
    void anArmWhoseDecisionsAreCancelledGetsFewOfThem(int healthyRounds, double ofTheBest, double ofTheOthers) {
        forEachSeed(
                "unused of 600",
                10,
                0,
                calls -> {
                    calls.play(healthyRounds, calls.cancelling(ofTheOthers, ofTheOthers));
                    return toTheBest(calls.play(600, calls.cancelling(ofTheBest, ofTheOthers)));
                },
                20,
                ofTheBest == 1 ? 80 : 200);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.5, 0.8, 0.9, 0.97, 1})
    void callersWhoCancelEvenlyHardlyEverSeeARest(double share) {
        double mean = forEachSeed(
                "passed over at " + share,
                10,
                0,
                calls -> passedOver(calls.play(3000, calls.cancelling(share, share))),
                0,
                32);
        assertThat(mean).isLessThan(1);
    }

    /** Only calls to the other arms can show that those are cancelled too. */
    @ParameterizedTest
    @ValueSource(doubles = {0.8, 0.95, 1})
    void callersWhoStartToCancelEvenlyCostAFewRestsAndNoAttention(double share) {
        forEachSeed(
                "passed over from " + share,
                10,
                0,
                calls -> {
                    calls.play(1000, calls.cancelling(0, 0));
                    Provider evenly = calls.cancelling(share, share);
                    return passedOver(calls.play(3000, (arm, millis) -> {
                        assertThat(calls.learner.rests().isUnused(arm)).isFalse();
                        return evenly.end(arm, millis);
                    }));
                },
                0,
                200);
    }

    /** Callers ask for 100 decisions at a time. They use only the first so many, and none of every other batch if asked. */
    @ParameterizedTest
    @CsvSource({"50, false, 0", "10, false, 0", "100, true, 100"})
    void callersWhoCancelInBurstsCostOneBatchAtMost(int used, boolean dropsWholeBatches, int most) {
        forEachSeed(
                "passed over in bursts",
                10,
                0,
                calls -> {
                    calls.play(200, calls.cancelling(0, 0));
                    Audience everyone = Audience.of(calls.learner);
                    List<Choice> choices = new ArrayList<>();
                    for (int batch = 0; batch < 30; batch++) {
                        List<Chooser.Decided> made = Stream.generate(
                                        () -> new Chooser(everyone, Request.among(ARMS)).decide())
                                .limit(100)
                                .toList();
                        int reported = dropsWholeBatches && batch % 2 == 0 ? 0 : used;
                        made.subList(0, reported)
                                .forEach(each -> everyone.settle(
                                        each.call(), calls.answer(each.call().arm())));
                        made.subList(reported, 100).forEach(each -> everyone.cancel(each.call(), null));
                        made.forEach(each -> choices.add(each.choice()));
                    }
                    return passedOver(choices);
                },
                0,
                most);
    }

    /** Each wave has 200 decisions. Callers cancel some at once, and report the others when the wave is over. */
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.5, 0.75})
    void callersWhoCancelAtOnceAndReportLaterHardlyEverSeeARest(double share) {
        double mean = forEachSeed(
                "passed over in waves",
                10,
                0,
                calls -> {
                    calls.play(200, calls.cancelling(0, 0));
                    Audience everyone = Audience.of(calls.learner);
                    List<Choice> choices = new ArrayList<>();
                    List<Call> used = new ArrayList<>();
                    for (int round = 1; round <= 2000; round++) {
                        Chooser.Decided made = new Chooser(everyone, Request.among(ARMS)).decide();
                        choices.add(made.choice());
                        if (calls.random.nextDouble() < share) {
                            everyone.cancel(made.call(), null);
                        } else {
                            used.add(made.call());
                        }
                        if (round % 200 == 0) {
                            used.forEach(call -> everyone.settle(call, calls.answer(call.arm())));
                            used.clear();
                        }
                    }
                    return passedOver(choices);
                },
                0,
                200);
        assertThat(mean).isLessThan(1);
    }

    /** A cancellation comes so many rounds after its decision, as when callers give up on a call that hangs. */
    @ParameterizedTest
    @CsvSource({"1, 30", "1, 200", "2, 0", "5, 0"})
    void armsThatHangOrBreakTogetherAreAllLeft(int broken, int lateBy) {
        int[] arms = IntStream.rangeClosed(0, broken).toArray();
        forEachSeed(
                "to each of " + broken + " broken arms, of 600",
                10,
                0,
                calls -> {
                    Learner learner = new Learner(
                            new Terms(Model.EMPIRICAL, Budget.cvar(0.95, 900), calls.random.nextLong(), arms, true),
                            arms.length);
                    Audience everyone = Audience.of(learner);
                    Deque<Call> hanging = new ArrayDeque<>();
                    for (int round = 1; round <= 1600; round++) {
                        Call call = new Chooser(everyone, Request.among(arms))
                                .decide()
                                .call();
                        if (round > 1000 && call.arm() < broken) {
                            hanging.add(call);
                        } else {
                            everyone.settle(call, calls.answer(call.arm()));
                        }
                        while (!hanging.isEmpty() && hanging.peek().round() + lateBy <= round) {
                            everyone.cancel(hanging.remove(), null);
                        }
                    }
                    assertThat(learner.rests().isOnTrial(0)).isTrue();
                    return (learner.traffic().total().cancelled() + hanging.size()) / broken;
                },
                10,
                80);
    }

    /** With a uniform prior, one used decision makes the rate of unused ones Beta(1, 2), whose nth moment is 2 / ((n + 1)(n + 2)). */
    @Test
    void theChanceOfARunIsAMomentOfTheBetaDistribution() {
        assertThat(new Endings(0, 1).chanceOfARun(8)).isCloseTo(2.0 / 90, within(1e-15));
        assertThat(new Endings(3, 0).chanceOfARun(6)).isCloseTo(0.4, within(1e-15));
    }
}
