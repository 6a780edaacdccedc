package dev.tailbound.bandit.segment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arms have latencies around 200, 300 and 400, and the fourth is hopeless. Every case runs on five seeds. */
class SegmentsTest {
    private static final double FAILED = 30_000;
    private static final Crowd.World HEALTHY =
            (segment, arm, random) -> (arm == 3 ? 5000 : 200 + 100 * arm) * Math.exp(0.2 * random.nextGaussian());

    private static Stream<Crowd> crowds() {
        return LongStream.rangeClosed(1, 5).mapToObj(seed -> new Crowd(4, 600, seed, Map.of()));
    }

    private static Crowd.World firstArmFails(IntPredicate segments, double chance, double loss) {
        return (segment, arm, random) -> arm == 0 && segments.test(segment) && random.nextDouble() < chance
                ? loss
                : HEALTHY.loss(segment, arm, random);
    }

    private static double share(List<Crowd.Call> calls, IntPredicate segments, int arm) {
        return calls.stream()
                .filter(call -> segments.test(call.segment()))
                .mapToInt(call -> call.arm() == arm ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static long failures(List<Crowd.Call> calls) {
        return calls.stream().filter(call -> call.loss() == FAILED).count();
    }

    @Test
    void segmentsThatAreAlikeStayTogetherAndANewOneIsServedWellAtOnce() {
        assertThat(crowds()).allSatisfy(crowd -> {
            crowd.play(20_000, 50, 5, HEALTHY);

            assertThat(crowd.alone()).hasSizeLessThan(2);
            assertThat(share(crowd.play(2000, 1000, 1, HEALTHY), segment -> segment >= 50, 0))
                    .isGreaterThan(0.97);
        });
    }

    @Test
    void oneThatDiffersFindsItsOwnArmWithoutTryingTheHopelessOneAgain() {
        Crowd.World world =
                (segment, arm, random) -> HEALTHY.loss(segment, segment == 9 && arm < 3 ? 2 - arm : arm, random);
        assertThat(crowds()).allSatisfy(crowd -> {
            crowd.play(3000, 9, 5, world);
            List<Crowd.Call> after = crowd.play(10_000, 10, 5, world);

            assertThat(crowd.alone()).containsExactly("s9");
            assertThat(share(after, segment -> segment == 9, 2)).isGreaterThan(0.85);
            assertThat(after.stream().filter(call -> call.segment() == 9 && call.arm() == 3))
                    .hasSizeLessThan(3);
        });
    }

    /** One call in 25 at 2,000 moves the mean rank by 0.02 only, and the risk to 1,650. */
    @ParameterizedTest
    @ValueSource(ints = {2, 20})
    void oneThatDiffersOnlyInItsTailIsNoticed(int segments) {
        Crowd.World world = firstArmFails(segment -> segment == 1, 0.04, 2000);
        assertThat(crowds()).allSatisfy(crowd -> {
            crowd.play(1500 * segments, segments, 5, world);
            List<Crowd.Call> late = crowd.play(300 * segments, segments, 5, world);

            assertThat(share(late, segment -> segment == 1, 0)).isLessThan(0.15);
            assertThat(share(late, segment -> segment != 1, 0)).isGreaterThan(0.9);
        });
    }

    @ParameterizedTest
    @CsvSource({"2, 20", "20, 1", "20, 20", "200, 1"})
    void anOutageInOneSegmentLeavesTheArmToTheOthers(int segments, int batch) {
        assertThat(crowds()).allSatisfy(crowd -> {
            crowd.play(5000, segments, batch, HEALTHY);
            List<Crowd.Call> during =
                    crowd.play(8000, segments, batch, firstArmFails(segment -> segment == 1, 1, FAILED));

            assertThat(failures(during)).isLessThan(20 + batch);
            assertThat(share(during, segment -> segment != 1, 0)).isGreaterThan(0.97);
            assertThat(crowd.incidents()).containsExactly("s1 WORSE");
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void aSlowdownWithinBudgetIsToldApartToo(int batch) {
        Function<IntPredicate, Crowd.World> slow = segments -> (segment, arm, random) ->
                (arm == 0 && segments.test(segment) ? 1.9 : 1) * HEALTHY.loss(segment, arm, random);
        assertThat(crowds()).allSatisfy(crowd -> {
            crowd.play(5000, 10, batch, HEALTHY);
            List<Crowd.Call> ofOne = crowd.play(4000, 10, batch, slow.apply(segment -> segment == 1));
            assertThat(share(ofOne, segment -> segment != 1, 0)).isGreaterThan(0.95);
            assertThat(share(ofOne, segment -> segment == 1, 0)).isLessThan(0.3);

            assertThat(share(crowd.play(3000, 10, batch, slow.apply(segment -> true)), segment -> true, 0))
                    .isLessThan(0.1);
            assertThat(crowd.alone()).as("most still share").hasSizeLessThan(5);
        });
    }

    /** Scales that differ by segment send most of them their own way. The few that meet the outage first list it too. */
    @ParameterizedTest
    @CsvSource({"1000, 1, 0", "50, 20, 0", "30, 1, 0.02", "30, 5, 0.02"})
    void anOutageForEveryoneIsNoticedOnceAndEnds(int segments, int batch, double spread) {
        Crowd.World healthy = (segment, arm, random) -> (1 - spread * segment) * HEALTHY.loss(segment, arm, random);
        assertThat(crowds()).allSatisfy(crowd -> {
            crowd.play(20_000, segments, batch, healthy);
            List<Crowd.Call> during = crowd.play(
                    3000,
                    segments,
                    batch,
                    (segment, arm, random) -> arm == 0 ? FAILED : healthy.loss(segment, arm, random));
            crowd.play(3000, segments, batch, healthy);

            assertThat(failures(during)).isLessThan(25 + 3L * batch);
            assertThat(crowd.incidents())
                    .containsOnlyOnce("all WORSE")
                    .filteredOn(incident -> incident.endsWith("WORSE"))
                    .hasSizeLessThan(7);
            assertThat(share(crowd.play(2000, segments, batch, healthy), segment -> true, 0))
                    .isGreaterThan(0.85);
        });
    }

    @Test
    void aSegmentWithItsOwnTauUsesTheCommonEvidenceUnderIt() {
        Crowd crowd = new Crowd(2, 400, 1, Map.of("s1", 9000.0));
        Crowd.World world = (segment, arm, random) -> arm == 0 ? (random.nextInt(10) == 0 ? 1000 : 50) : 300;
        crowd.play(3000, 2, 5, world);
        List<Crowd.Call> late = crowd.play(1000, 2, 5, world);

        assertThat(share(late, segment -> segment == 0, 1)).isGreaterThan(0.95);
        assertThat(share(late, segment -> segment == 1, 0)).isGreaterThan(0.95);
        assertThat(crowd.alone()).isEmpty();
    }

    @Test
    void theStoredPartsAreAllTheState() {
        Function<Crowd, List<Crowd.Call>> play = crowd -> Stream.of(
                        HEALTHY,
                        firstArmFails(segment -> segment == 1, 1, FAILED),
                        firstArmFails(segment -> true, 1, FAILED),
                        firstArmFails(segment -> segment == 2, 0.05, 2000))
                .flatMap(world -> crowd.play(3000, 6, 3, world).stream())
                .toList();

        assertThat(play.apply(new Crowd(4, 600, 1, Map.of()).restoringEachBatch()))
                .isEqualTo(play.apply(new Crowd(4, 600, 1, Map.of())));
    }

    @Test
    void aResetReachesASegmentThatIsAlone() {
        Crowd crowd = new Crowd(4, 600, 1, Map.of());
        crowd.play(2000, 2, 5, (segment, arm, random) -> HEALTHY.loss(segment, arm, random) / (1 + segment));
        crowd.segments().reset(0);
        crowd.store();

        assertThat(crowd.alone())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(crowd.segments()
                                .peek(name)
                                .decider()
                                .knowledge()
                                .arm(0)
                                .count())
                        .isZero());
    }
}
