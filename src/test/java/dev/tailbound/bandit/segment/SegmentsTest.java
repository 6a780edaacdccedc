package dev.tailbound.bandit.segment;

import static dev.tailbound.bandit.world.Answer.prompt;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Calls;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.World;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arms have latencies around 200, 300 and 400, and the fourth is hopeless. Every case runs on three seeds. */
class SegmentsTest {
    private static final double FAILED = 30_000;
    private static final World HEALTHY = call -> prompt(latency(call.arm(), call));

    private static double latency(int arm, World.Attempt call) {
        return (arm == 3 ? 5000 : 200 + 100 * arm)
                * Math.exp(0.2 * call.random().nextGaussian());
    }

    private static Stream<Play> runs() {
        return LongStream.rangeClosed(1, 3).mapToObj(seed -> new Play(new Bandit(4, 600, seed), seed));
    }

    /** Each batch comes from one of the first so many segments, at random. */
    private static Calls play(Play run, int rounds, int segments, int batch, World world) {
        return run.by(random -> Caller.inSegment(random.nextInt(segments)))
                .inBatchesOf(batch)
                .play(rounds, world)
                .latest(rounds);
    }

    private static World firstArmFails(IntPredicate segments, double chance, double loss) {
        return call -> call.arm() == 0
                        && segments.test(call.caller().segment())
                        && call.random().nextDouble() < chance
                ? prompt(loss)
                : HEALTHY.answer(call);
    }

    private static List<String> alone(Play run) {
        return run.bandit().stored().segmentNames().stream()
                .filter(name -> run.bandit().learners().peek(name).isAlone())
                .toList();
    }

    /** Each as its segment, or "all", and its direction. */
    private static List<String> incidents(Play run) {
        return run.bandit().noticed().stream()
                .map(each -> requireNonNullElse(each.segment(), "all") + " "
                        + each.incident().direction())
                .toList();
    }

    @Test
    void segmentsThatAreAlikeStayTogetherAndANewOneIsServedWellAtOnce() {
        assertThat(runs()).allSatisfy(run -> {
            play(run, 20_000, 50, 5, HEALTHY);

            assertThat(alone(run)).hasSizeLessThan(2);
            assertThat(play(run, 2000, 1000, 1, HEALTHY)
                            .ofSegments(segment -> segment >= 50)
                            .share(0))
                    .isGreaterThan(0.97);
        });
    }

    @Test
    void oneThatDiffersFindsItsOwnArmWithoutTryingTheHopelessOneAgain() {
        World world = call ->
                prompt(latency(call.caller().segment() == 9 && call.arm() < 3 ? 2 - call.arm() : call.arm(), call));
        assertThat(runs()).allSatisfy(run -> {
            play(run, 3000, 9, 5, world);
            Calls after = play(run, 10_000, 10, 5, world);

            assertThat(alone(run)).containsExactly("s9");
            assertThat(after.ofSegments(segment -> segment == 9).share(2)).isGreaterThan(0.85);
            assertThat(after.ofSegments(segment -> segment == 9).to(3)).isLessThan(3);
        });
    }

    /** One call in 25 at 2,000 moves the mean rank by 0.02 only, and the risk to 1,650. */
    @ParameterizedTest
    @ValueSource(ints = {2, 20})
    void oneThatDiffersOnlyInItsTailIsNoticed(int segments) {
        World world = firstArmFails(segment -> segment == 1, 0.04, 2000);
        assertThat(runs()).allSatisfy(run -> {
            play(run, 1500 * segments, segments, 5, world);
            Calls late = play(run, 300 * segments, segments, 5, world);

            assertThat(late.ofSegments(segment -> segment == 1).share(0)).isLessThan(0.15);
            assertThat(late.ofSegments(segment -> segment != 1).share(0)).isGreaterThan(0.9);
        });
    }

    @ParameterizedTest
    @CsvSource({"2, 20", "20, 1", "20, 20", "200, 1"})
    void anOutageInOneSegmentLeavesTheArmToTheOthers(int segments, int batch) {
        assertThat(runs()).allSatisfy(run -> {
            play(run, 5000, segments, batch, HEALTHY);
            Calls during = play(run, 8000, segments, batch, firstArmFails(segment -> segment == 1, 1, FAILED));

            assertThat(during.withLoss(FAILED)).isLessThan(20 + batch);
            assertThat(during.ofSegments(segment -> segment != 1).share(0)).isGreaterThan(0.97);
            assertThat(incidents(run)).containsExactly("s1 WORSE");
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void aSlowdownWithinBudgetIsToldApartToo(int batch) {
        Function<IntPredicate, World> slow = segments -> call -> prompt(
                (call.arm() == 0 && segments.test(call.caller().segment()) ? 1.9 : 1) * latency(call.arm(), call));
        assertThat(runs()).allSatisfy(run -> {
            play(run, 5000, 10, batch, HEALTHY);
            Calls ofOne = play(run, 4000, 10, batch, slow.apply(segment -> segment == 1));
            assertThat(ofOne.ofSegments(segment -> segment != 1).share(0)).isGreaterThan(0.95);
            assertThat(ofOne.ofSegments(segment -> segment == 1).share(0)).isLessThan(0.3);

            assertThat(play(run, 3000, 10, batch, slow.apply(segment -> true)).share(0))
                    .isLessThan(0.1);
            assertThat(alone(run)).as("most still share").hasSizeLessThan(5);
        });
    }

    /** Scales that differ by segment send most of them their own way. The few that meet the outage first list it too. */
    @ParameterizedTest
    @CsvSource({"1000, 1, 0", "50, 20, 0", "30, 1, 0.02", "30, 5, 0.02"})
    void anOutageForEveryoneIsNoticedOnceAndEnds(int segments, int batch, double spread) {
        World healthy = call -> prompt((1 - spread * call.caller().segment()) * latency(call.arm(), call));
        assertThat(runs()).allSatisfy(run -> {
            play(run, 20_000, segments, batch, healthy);
            Calls during =
                    play(run, 3000, segments, batch, call -> call.arm() == 0 ? prompt(FAILED) : healthy.answer(call));
            play(run, 3000, segments, batch, healthy);

            assertThat(during.withLoss(FAILED)).isLessThan(25 + 3L * batch);
            assertThat(incidents(run))
                    .containsOnlyOnce("all WORSE")
                    .filteredOn(incident -> incident.endsWith("WORSE"))
                    .hasSizeLessThan(7);
            assertThat(play(run, 2000, segments, batch, healthy).share(0)).isGreaterThan(0.85);
        });
    }

    @Test
    void aSegmentWithItsOwnTauUsesTheCommonEvidenceUnderIt() {
        LearnerSettings settings =
                new LearnerSettings(Model.EMPIRICAL, Goal.of(Budget.cvar(0.95, 400)), 1, true, 2, Map.of("s1", 9000.0));
        Play run = new Play(new Bandit(settings), 1);
        World world = call -> prompt(call.arm() == 0 ? (call.random().nextInt(10) == 0 ? 1000 : 50) : 300);
        play(run, 3000, 2, 5, world);
        Calls late = play(run, 1000, 2, 5, world);

        assertThat(late.ofSegments(segment -> segment == 0).share(1)).isGreaterThan(0.95);
        assertThat(late.ofSegments(segment -> segment == 1).share(0)).isGreaterThan(0.95);
        assertThat(alone(run)).isEmpty();
    }

    @Test
    void theStoredPartsAreAllTheState() {
        Function<Play, List<Integer>> play = run -> Stream.of(
                        HEALTHY,
                        firstArmFails(segment -> segment == 1, 1, FAILED),
                        firstArmFails(segment -> true, 1, FAILED),
                        firstArmFails(segment -> segment == 2, 0.05, 2000))
                .flatMap(world -> play(run, 3000, 6, 3, world).arms().stream())
                .toList();

        assertThat(play.apply(new Play(new Bandit(4, 600, 1).restoringEachBatch(), 1)))
                .isEqualTo(play.apply(new Play(new Bandit(4, 600, 1), 1)));
    }

    @Test
    void historyIsTakenInAlthoughAnArmWasAddedDuringItsUpload() {
        List<MetricEvidence> ofTwoArms = MetricEvidence.ofNothing(1, 2, Double.POSITIVE_INFINITY);
        ofTwoArms.get(0).observe(1, 250);
        Bandit bandit = new Bandit(3, 600, 1);

        bandit.segments().learn(ofTwoArms, Map.of("s0", ofTwoArms), Set.of());

        assertThat(bandit.common().evidence(1, 0).mean()).isEqualTo(250);
        assertThat(bandit.learners().use("s0").own().evidence(1, 0).mean()).isEqualTo(250);
    }

    @Test
    void aResetReachesASegmentThatIsAlone() {
        Play run = new Play(new Bandit(4, 600, 1), 1);
        play(
                run,
                2000,
                2,
                5,
                call -> prompt(latency(call.arm(), call) / (1 + call.caller().segment())));
        run.bandit().learners().reset(0);
        run.bandit().endBatch();

        assertThat(alone(run))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(run.bandit()
                                .learners()
                                .peek(name)
                                .decider()
                                .losses()
                                .arm(0)
                                .count())
                        .isZero());
    }
}
