package dev.tailbound.bandit.world;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.routing.Baseline;
import dev.tailbound.bandit.routing.Limit;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.traffic.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** A world that has some of the things that happen to experiments. Its seed picks the details. It lasts about a minute. */
public final class MixedWorld {
    public enum Feature {
        LOAD,
        OUTAGES,
        LATE_REPORTS,
        SEGMENTS,
        METRICS,
        LIMITS,
        RESTRICTED,
        UNANSWERED,
        STICKY,
        OBSERVATIONS,
        RESETS,
        HALF_LIFE,
        NO_SAFEGUARDS
    }

    public static final int ARMS = 3;
    private static final double TAU = 900;
    private static final double FAILURE_LOSS = 3 * TAU;
    private static final int ERROR_METRIC = 1;

    private final Set<Feature> features;
    private final Random details;
    private final List<Provider> providers = new ArrayList<>();
    private final int outageKind;
    private final double restrictedFactor;
    private final double reportedShare;
    private final Bandit bandit;
    private final Play play;

    public MixedWorld(Set<Feature> features, long seed) {
        this.features = features;
        this.details = new Random(Dice.mix(seed, 0));
        for (int arm = 0; arm < ARMS; arm++) {
            Provider.Time time = Provider.around(200 + 100 * arm, details.nextBoolean() ? 0.25 : 0.45);
            providers.add(
                    has(Feature.LOAD)
                            ? Provider.queue(
                                    time,
                                    List.of(8 + details.nextInt(8), 24, 80).get(arm))
                            : Provider.roomy(time));
        }
        this.outageKind = details.nextInt(5);
        this.restrictedFactor = details.nextInt(4) == 0 ? 1 : 2;
        this.reportedShare = has(Feature.LATE_REPORTS) && details.nextBoolean() ? 0.3 : 1;
        LearnerSettings settings = new LearnerSettings(
                details.nextInt(4) == 0 ? Model.GAUSSIAN : Model.EMPIRICAL,
                goal(),
                seed,
                !has(Feature.NO_SAFEGUARDS),
                ARMS,
                Bandit.first(ARMS),
                has(Feature.HALF_LIFE) ? 800 : Double.POSITIVE_INFINITY,
                Map.of("s4", 2 * TAU));
        this.bandit = new Bandit(settings).routedBy(routing());
        this.play = new Play(bandit, seed)
                .inBatchesOf(() -> 1 + details.nextInt(6))
                .by(this::caller)
                // The JDK's own exponential numbers differ between its versions.
                .spacedBy((now, random) -> -10 * StrictMath.log(1 - random.nextDouble()));
    }

    public Bandit bandit() {
        return bandit;
    }

    public double now() {
        return play.now();
    }

    /** Plays so many more calls. Then an operator may step in, and the learners move to another replica. */
    public Calls play(int calls) {
        play.play(calls, this::answer);
        if (has(Feature.OBSERVATIONS)) {
            observe();
        }
        if (has(Feature.RESETS)) {
            stepIn();
        }
        bandit.change(bandit.common().settings());
        return play.latest(calls);
    }

    private boolean has(Feature feature) {
        return features.contains(feature);
    }

    private Goal goal() {
        Budget loss = Budget.cvar(0.95, TAU);
        return has(Feature.METRICS)
                ? new Goal(
                        List.of(loss, Budget.cvar(0, 0.1), Budget.cvar(0, Double.POSITIVE_INFINITY)),
                        details.nextBoolean() ? 0 : 2,
                        ERROR_METRIC)
                : Goal.of(loss);
    }

    private Routing routing() {
        if (!has(Feature.LIMITS)) {
            return Routing.FREE;
        }
        Limit ofTheBest = List.of(
                        new Limit(null, null, 0.6, 0.2),
                        new Limit(null, new Limit.Rate(50, Duration.ofSeconds(1)), null, null),
                        new Limit(10, null, null, 0.1))
                .get(details.nextInt(3));
        return new Routing(
                Map.of(0, ofTheBest, 2, new Limit(null, null, null, 0.05)),
                details.nextBoolean() ? new Baseline(0.2, new TreeMap<>(Map.of(0, 1.0, 1, 2.0))) : null);
    }

    private Caller caller(Random random) {
        return new Caller(
                has(Feature.SEGMENTS) && random.nextInt(8) > 0 ? (Integer) random.nextInt(6) : null,
                has(Feature.RESTRICTED) && random.nextInt(4) == 0
                        ? List.of(List.of(0), List.of(1, 2)).get(random.nextInt(2))
                        : null,
                has(Feature.STICKY) && random.nextBoolean() ? "subject " + random.nextInt(30) : null);
    }

    private Answer answer(World.Attempt call) {
        Answer answer = providers.get(call.arm()).call(call.now(), call.random());
        answer = ended(call, Outcome.Ending.ANSWERED, answer.loss() * sizeOf(call), null)
                .after(answer.took());
        if (has(Feature.OUTAGES) && isInAnOutage(call)) {
            answer = broken(call, answer);
        }
        if (has(Feature.UNANSWERED)) {
            answer = unanswered(call, answer);
        }
        if (call.random().nextDouble() >= reportedShare) {
            return answer.after(Answer.NEVER);
        }
        return has(Feature.LATE_REPORTS)
                ? answer.after(answer.took() + 2000 * call.random().nextDouble())
                : answer;
    }

    /** Segment 2 has short calls, and segment 3 a worse tail on the best arm. Restricted calls may be longer. */
    private double sizeOf(World.Attempt call) {
        int segment = requireNonNullElse(call.caller().segment(), -1);
        return (segment == 2 ? 0.5 : 1)
                * (segment == 3 && call.arm() == 0 && call.random().nextInt(15) == 0 ? 8 : 1)
                * (call.caller().eligible() == null ? 1 : restrictedFactor);
    }

    /** The best arm breaks first for one segment, and then for all. */
    private static boolean isInAnOutage(World.Attempt call) {
        return call.arm() == 0
                && (during(call, 28, 38)
                        || (during(call, 12, 20) && Objects.equals(call.caller().segment(), 1)));
    }

    private Answer broken(World.Attempt call, Answer healthy) {
        Answer failure = ended(call, Outcome.Ending.FAILED, FAILURE_LOSS, null);
        return switch (outageKind) {
            case 0 -> failure.after(20);
            case 1 -> ended(call, Outcome.Ending.TIMED_OUT, FAILURE_LOSS, null).after(5000);
            case 2 -> failure.after(Answer.NEVER);
            case 3 ->
                ended(call, Outcome.Ending.ANSWERED, 1.9 * healthy.loss(), null).after(1.9 * healthy.took());
            default -> call.random().nextInt(6) == 0 ? failure : healthy;
        };
    }

    /** Callers give up on a few calls at any time. For a while the best arm refuses all calls, and later has them all cancelled. */
    private Answer unanswered(World.Attempt call, Answer answer) {
        double chance = call.random().nextDouble();
        if (call.arm() == 0 && during(call, 6, 10)) {
            return ended(call, Outcome.Ending.FAILED, FAILURE_LOSS, 0.05).after(5);
        }
        if (chance < 0.03 || (call.arm() == 0 && during(call, 45, 52))) {
            return call.random().nextBoolean()
                    ? Answer.CANCELLED
                    : ended(call, Outcome.Ending.ABANDONED, 500 * call.random().nextDouble(), null)
                            .after(100);
        }
        return answer;
    }

    /** With metrics, a fifth of the calls leave out their cost, and some early ones have only a loss. */
    private Answer ended(World.Attempt call, Outcome.Ending ending, double loss, Double retryAfter) {
        double cost = call.random().nextInt(5) == 0
                ? Double.NaN
                : 1 + call.arm() + call.random().nextDouble();
        boolean failed = ending == Outcome.Ending.FAILED;
        boolean hasMetrics = has(Feature.METRICS) && (failed || call.round() > 100 || call.round() % 2 == 0);
        return new Answer(
                new Outcome(hasMetrics ? Values.of(loss, failed ? 1 : 0, cost) : Values.of(loss), ending, retryAfter),
                0);
    }

    private void observe() {
        for (int i = 0; i < 30; i++) {
            World.Attempt call =
                    new World.Attempt(details.nextInt(ARMS), play.rounds(), play.now(), caller(details), details);
            Outcome outcome = answer(call).outcome();
            if (outcome != null) {
                bandit.observe(call.caller(), call.arm(), outcome, (long) call.now());
            }
        }
    }

    private void stepIn() {
        switch (details.nextInt(8)) {
            case 0 -> bandit.reset(details.nextInt(ARMS));
            case 1 -> bandit.segments().delete("s" + details.nextInt(6));
            case 2 ->
                bandit.withHistory(
                        1,
                        DoubleStream.generate(() -> 250 + 100 * details.nextDouble())
                                .limit(50));
            default -> {}
        }
    }

    private static boolean during(World.Attempt call, int fromSecond, int untilSecond) {
        return call.now() >= 1000 * fromSecond && call.now() < 1000 * untilSecond;
    }
}
