package dev.tailbound.bandit.safeguard;

import static dev.tailbound.bandit.safeguard.Latencies.FAILED;
import static dev.tailbound.bandit.safeguard.Latencies.TAU;
import static dev.tailbound.bandit.safeguard.Latencies.broken;
import static dev.tailbound.bandit.safeguard.Latencies.healthy;
import static dev.tailbound.bandit.safeguard.Latencies.median;
import static dev.tailbound.bandit.safeguard.Latencies.runs;
import static dev.tailbound.bandit.world.Answer.prompt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.World;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Arms of which little is known, or nothing any more. */
class StartsTest {
    private final Random random = new Random(1);

    private DoubleStream near200(int losses) {
        return DoubleStream.generate(() -> Latencies.of(0, random)).limit(losses);
    }

    private static Answer unanswered(World.Attempt call) {
        return Answer.late(0, Answer.NEVER);
    }

    @Test
    void aForgottenArmGetsAHandfulUntilItAnswers() {
        Play run = new Play(
                Latencies.forgetting(2, 1000)
                        .withHistory(0, DoubleStream.of(FAILED, FAILED))
                        .withHistory(1, near200(10_000)),
                1);

        assertThat(run.play(1000, StartsTest::unanswered).calls(0, 1000).to(0)).isBetween(1L, 8L);
    }

    @Test
    void twoLuckyLossesDoNotWinAThousandCalls() {
        Play run = new Play(
                new Bandit(2, TAU, 1).withHistory(0, near200(2000)).withHistory(1, DoubleStream.of(150, 160)), 1);

        assertThat(run.play(1000, StartsTest::unanswered).calls(0, 1000).to(1)).isBetween(1L, 8L);
        assertThat(run.calls().all().get(999).safeguard()).isEqualTo(Safeguard.IN_FLIGHT);
        assertThat(run.bandit()
                        .chooser(run.bandit().view(), Caller.ANYONE, 0)
                        .forecast(run.bandit().assess()))
                .containsExactly(1, 0);
    }

    @Test
    void wildLowLossesLoseTheirPullWithTheRestOfTheEvidence() {
        Play run = new Play(Latencies.forgetting(3, 1000).withHistory(0, DoubleStream.of(-3.6e6, -3.6e6, -3.6e6)), 1);
        assertThat(run.bandit().common().losses().exploringAtom()).isEqualTo(-3.6e6);

        run.play(15_000, healthy(random));

        assertThat(run.bandit().common().losses().exploringAtom()).isBetween(50.0, 200.0);
        assertThat(run.lateShare(0)).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @CsvSource({"20, 200", "1, 1500"})
    void aColdStartIsForgiven(int batch, int leadsWithin) {
        List<Play> runs = runs((seed, dice) -> {
            AtomicInteger slow = new AtomicInteger(5);
            return new Play(new Bandit(3, TAU, seed), seed)
                    .inBatchesOf(batch)
                    .play(2000, broken(dice, () -> prompt(slow.getAndDecrement() > 0 ? 1500 : Latencies.of(0, dice))));
        });

        assertThat(median(runs, run -> run.roundsUntilLead(0, 0))).isLessThan(leadsWithin);
    }

    @Test
    void anArmIsTriedAgainstARivalThatNeverVaries() {
        Play run = new Play(
                        new Bandit(2, 100, 1)
                                .withHistory(0, DoubleStream.of(5, 5, 5))
                                .withHistory(1, DoubleStream.of(6, 6)),
                        1)
                .play(2000, call -> prompt(call.arm() == 0 ? 5 : 2.5 * random.nextExponential()));

        assertThat(run.roundsUntilLead(1, 0)).isLessThan(1000);
    }

    private static List<Play> withNewArm(boolean safeguards, int delay, Function<Random, Answer> newArm) {
        return runs((seed, dice) -> {
            IntFunction<LearnerSettings> settings = active -> new LearnerSettings(
                    Model.EMPIRICAL,
                    Goal.of(Budget.cvar(0.95, TAU)),
                    seed,
                    safeguards,
                    4,
                    Bandit.first(active),
                    Double.POSITIVE_INFINITY,
                    Map.of());
            Play run = new Play(new Bandit(settings.apply(3)), seed).play(2000, healthy(dice));
            run.bandit().change(settings.apply(4));
            return run.play(
                    6000,
                    call -> call.arm() == 3 ? newArm.apply(dice) : Answer.late(Latencies.of(call.arm(), dice), delay));
        });
    }

    @Test
    void aNewArmThatMostlyHangsGetsFewCalls() {
        List<Play> runs =
                withNewArm(true, 0, dice -> dice.nextDouble() < 0.2 ? prompt(150) : Answer.late(FAILED, 3000));

        assertThat(median(runs, run -> run.calls(2000, 8000).to(3))).isLessThan(30);
    }

    @Test
    void aNewArmThatIsTheBestLeadsAfterAFewRoundTrips() {
        Function<Boolean, Double> lead = safeguards -> median(
                withNewArm(safeguards, 200, dice -> Answer.late(0.6 * Latencies.of(0, dice), 200)),
                run -> run.roundsUntilLead(3, 2000));
        double guarded = lead.apply(true);

        System.out.printf(
                "FIGURE a new best arm leads after %.0f rounds, or %.0f without safeguards%n",
                guarded, lead.apply(false));
        assertThat(guarded).isLessThan(2000);
    }

    /** Both fail more often than the tail is wide, so the dead one has the lower CVaR: 525 against 530. */
    @Test
    void whenNothingIsWithinBudgetTheArmThatMostlyWorksIsServed() {
        Play run = new Play(new Bandit(2, 400, 1), 1)
                .play(2000, call -> prompt(call.arm() == 0 ? 525 : random.nextDouble() < 0.08 ? 530 : 30));
        Assessment assessment = run.bandit().assess();

        assertThat(run.lateShare(1)).isGreaterThan(0.95);
        assertThat(assessment.recommendedArm()).isEqualTo(1);
        assertThat(assessment.estimated().optimalArm()).isZero();
    }
}
