package dev.tailbound.bandit.safeguard;

import static dev.tailbound.bandit.safeguard.Latencies.FAILED;
import static dev.tailbound.bandit.safeguard.Latencies.TAU;
import static dev.tailbound.bandit.safeguard.Latencies.broken;
import static dev.tailbound.bandit.safeguard.Latencies.healthy;
import static dev.tailbound.bandit.safeguard.Latencies.median;
import static dev.tailbound.bandit.safeguard.Latencies.runs;
import static dev.tailbound.bandit.safeguard.Rig.Answer.prompt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Terms;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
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

    private static Rig forgetting(int arms) {
        return new Rig(new Terms(Model.EMPIRICAL, Budget.cvar(0.95, TAU), 1, Rig.first(arms), true), arms, 1000);
    }

    private static Rig.Answer unanswered(int arm, int round) {
        return new Rig.Answer(0, Rig.NEVER);
    }

    @Test
    void aForgottenArmGetsAHandfulUntilItAnswers() {
        Rig rig = forgetting(2).history(0, DoubleStream.of(FAILED, FAILED)).history(1, near200(10_000));

        assertThat(rig.play(1000, StartsTest::unanswered).calls(0, 0, 1000)).isBetween(1L, 8L);
    }

    @Test
    void twoLuckyLossesDoNotWinAThousandCalls() {
        Rig rig = new Rig(2, TAU, 1).history(0, near200(2000)).history(1, DoubleStream.of(150, 160));

        assertThat(rig.play(1000, StartsTest::unanswered).calls(1, 0, 1000)).isBetween(1L, 8L);
        assertThat(rig.choices().get(999).safeguard()).isEqualTo(Safeguard.IN_FLIGHT);
        assertThat(rig.chooser().forecast(rig.assess())).containsExactly(1, 0);
    }

    @Test
    void wildLowLossesLoseTheirPullWithTheRestOfTheEvidence() {
        Rig rig = forgetting(3).history(0, DoubleStream.of(-3.6e6, -3.6e6, -3.6e6));
        assertThat(rig.learner().knowledge().exploringAtom()).isEqualTo(-3.6e6);

        rig.play(15_000, healthy(random));

        assertThat(rig.learner().knowledge().exploringAtom()).isBetween(50.0, 200.0);
        assertThat(rig.lateShare(0)).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @CsvSource({"20, 200", "1, 1500"})
    void aColdStartIsForgiven(int batch, int leadsWithin) {
        List<Rig> runs = runs((seed, dice) -> {
            AtomicInteger slow = new AtomicInteger(5);
            return new Rig(3, TAU, seed)
                    .inBatchesOf(() -> batch)
                    .play(2000, broken(dice, () -> prompt(slow.getAndDecrement() > 0 ? 1500 : Latencies.of(0, dice))));
        });

        assertThat(median(runs, run -> run.roundsUntilLead(0, 0))).isLessThan(leadsWithin);
    }

    @Test
    void anArmIsTriedAgainstARivalThatNeverVaries() {
        Rig rig = new Rig(2, 100, 1)
                .history(0, DoubleStream.of(5, 5, 5))
                .history(1, DoubleStream.of(6, 6))
                .play(2000, (arm, round) -> prompt(arm == 0 ? 5 : 2.5 * random.nextExponential()));

        assertThat(rig.roundsUntilLead(1, 0)).isLessThan(1000);
    }

    private static List<Rig> withNewArm(boolean safeguards, int delay, Function<Random, Rig.Answer> newArm) {
        return runs((seed, dice) -> new Rig(
                        new Terms(Model.EMPIRICAL, Budget.cvar(0.95, TAU), seed, Rig.first(3), safeguards),
                        4,
                        Double.POSITIVE_INFINITY)
                .play(2000, healthy(dice))
                .activate(4)
                .play(
                        6000,
                        (arm, round) ->
                                arm == 3 ? newArm.apply(dice) : new Rig.Answer(Latencies.of(arm, dice), delay)));
    }

    @Test
    void aNewArmThatMostlyHangsGetsFewCalls() {
        List<Rig> runs =
                withNewArm(true, 0, dice -> dice.nextDouble() < 0.2 ? prompt(150) : new Rig.Answer(FAILED, 3000));

        assertThat(median(runs, run -> run.calls(3, 2000, 8000))).isLessThan(30);
    }

    @Test
    void aNewArmThatIsTheBestLeadsAfterAFewRoundTrips() {
        Function<Boolean, Double> lead = safeguards -> median(
                withNewArm(safeguards, 200, dice -> new Rig.Answer(0.6 * Latencies.of(0, dice), 200)),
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
        Rig rig = new Rig(2, 400, 1)
                .play(2000, (arm, round) -> prompt(arm == 0 ? 525 : random.nextDouble() < 0.08 ? 530 : 30));
        Assessment assessment = rig.assess();

        assertThat(rig.lateShare(1)).isGreaterThan(0.95);
        assertThat(assessment.recommendedArm()).isEqualTo(1);
        assertThat(assessment.estimated().optimalArm()).isZero();
    }
}
