package dev.tailbound.bandit.safeguard;

import static dev.tailbound.bandit.safeguard.Latencies.median;
import static dev.tailbound.bandit.safeguard.Latencies.runs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.Provider;
import dev.tailbound.bandit.world.World;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a report comes says much about its loss. That must look like no change, and must hide none. */
class LateReportsTest {
    private static final double[] DECLINES = {0.10, 0.14, 0.18};

    private static Bandit processors(long seed) {
        return new Bandit(Bandit.settings(3, Goal.of(Budget.cvar(0, 0.2)), seed));
    }

    /** The first processor fails half of its calls from that round on. */
    private static World payments(int failureDelay, int worsensIn) {
        return call ->
                call.random().nextDouble() < (call.arm() == 0 && call.round() >= worsensIn ? 0.5 : DECLINES[call.arm()])
                        ? Answer.late(1, failureDelay)
                        : Answer.late(0, 20);
    }

    private static long outagesAfter(Play run, long round) {
        return run.bandit().incidents().stream()
                .filter(incident -> incident.direction() == Incident.Direction.WORSE && incident.round() > round)
                .count();
    }

    @Test
    void steadyProcessorsWhoseFailuresComeLateRaiseNoAlarm() {
        List<Play> runs =
                runs((seed, random) -> new Play(processors(seed), seed).play(12_000, payments(900, Integer.MAX_VALUE)));

        assertThat(median(runs, run -> outagesAfter(run, 0))).isZero();
        assertThat(median(runs, run -> run.callsFrom(6000).share(0))).isGreaterThan(0.9);
    }

    /** A decline is known at once, and a success only when it settles. Each new load then shows nothing but declines at first. */
    @Test
    void theBestProcessorIsFoundWhenItsSuccessesComeLate() {
        World world =
                call -> call.random().nextDouble() < DECLINES[call.arm()] ? Answer.prompt(1) : Answer.late(0, 900);
        List<Play> runs = runs((seed, random) -> new Play(processors(seed), seed).play(12_000, world));

        assertThat(median(runs, run -> run.callsFrom(6000).share(0))).isGreaterThan(0.85);
    }

    /** With 200 calls in flight, the newest ones that have been answered are all failures. */
    @Test
    void norDoProvidersWhoseFailuresComeFirst() {
        List<Play> runs = runs((seed, random) -> new Play(new Bandit(3, 1400, seed), seed)
                .play(
                        6000,
                        call -> random.nextDouble() < 0.03
                                ? Answer.late(1500, 1)
                                : Provider.taking(Latencies.of(call.arm(), random))));

        assertThat(median(runs, run -> outagesAfter(run, 0))).isZero();
        assertThat(median(runs, run -> run.callsFrom(3000).share(0))).isGreaterThan(0.9);
    }

    @Test
    void anOutageIsSeenSoonAfterItsFirstLateFailures() {
        List<Play> runs = runs((seed, random) -> new Play(processors(seed), seed).play(9000, payments(300, 6000)));

        assertThat(median(runs, run -> run.calls(3000, 6000).share(0))).isGreaterThan(0.8);
        assertThat(median(runs, run -> run.callsFrom(6000).to(0))).isBetween(300.0, 500.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"oldest first", "newest first", "shuffled"})
    void anOutageIsDeclaredInWhateverOrderABatchIsReported(String order) {
        Play run = new Play(new Bandit(3, Latencies.TAU, 1), 1).inBatchesOf(20).play(4020, call -> {
            int laterCalls = 19 - call.round() % 20;
            double place = switch (order) {
                case "oldest first" -> 1 - laterCalls / 20.0;
                case "newest first" -> laterCalls / 20.0;
                default -> call.random().nextDouble();
            };
            boolean fails = call.arm() == 0 && call.round() >= 4000;
            return Answer.late(
                    fails ? Latencies.FAILED : Latencies.of(call.arm(), call.random()), laterCalls + place / 2);
        });

        assertThat(run.bandit().incidents()).singleElement().satisfies(incident -> {
            assertThat(incident.arm()).isZero();
            assertThat(incident.after().mean()).isEqualTo(Latencies.FAILED);
        });
    }

    /** The other segments' calls never fail, so this one goes alone and needs its own count of unanswered calls. */
    @Test
    void aSegmentThatIsAloneRaisesNoAlarmOnceItHasSeenALateFailure() {
        World late = payments(1800, Integer.MAX_VALUE);
        List<Play> runs = runs((seed, dice) -> new Play(processors(seed), seed)
                .inBatchesOf(5)
                .by(random -> Caller.inSegment(random.nextInt(3)))
                .play(
                        15_000,
                        call -> call.caller().segment() == 0
                                ? late.answer(call)
                                : Answer.prompt(call.arm() == 2 ? 0 : 0.1)));

        assertThat(runs).allMatch(run -> run.bandit().view(Caller.inSegment(0)).isAlone());
        assertThat(median(runs, run -> outagesAfter(run, 1000))).isZero();
        assertThat(median(
                        runs,
                        run -> run.callsFrom(9000)
                                .ofSegments(segment -> segment == 0)
                                .share(0)))
                .isGreaterThan(0.9);
    }

    /** Around 5,000 later values, the first call's own place is the very next to be forgotten. */
    @ParameterizedTest
    @ValueSource(ints = {4900, 5100, 5500, 8000})
    void aTimeoutFromTheEdgeOfWhatIsRememberedIsTakenIn(int delay) {
        Play run = new Play(new Bandit(1, Latencies.TAU, 1), 1)
                .play(
                        delay + 40,
                        call -> call.round() == 0
                                ? Answer.late(Latencies.FAILED, delay)
                                : Answer.prompt(Latencies.of(0, call.random())));

        assertThat(run.bandit().common().evidence(0, 0).worst()).isEqualTo(Latencies.FAILED);
    }

    /** A day has 2,000 calls. They are all reported three days later, at once and in any order. */
    @Test
    void callersWhoReportDaysLateStillLearnAndSeeAnOutage() {
        Play run = new Play(new Bandit(3, Latencies.TAU, 1), 1)
                .play(
                        30_000,
                        call -> Answer.late(
                                call.arm() == 0 && call.round() >= 18_000
                                        ? Latencies.FAILED
                                        : Latencies.of(call.arm(), call.random()),
                                8000 - call.round() % 2000 + call.random().nextDouble()));

        assertThat(run.calls(14_000, 18_000).share(0)).isGreaterThan(0.95);
        assertThat(run.callsFrom(26_100).share(1)).isGreaterThan(0.95);
        assertThat(run.bandit().incidents()).extracting(Incident::arm).containsExactly(0);
    }
}
