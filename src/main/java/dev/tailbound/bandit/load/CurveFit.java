package dev.tailbound.bandit.load;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What to expect of a call at each load. It is the average of every {@link CurveShape} at every capacity, each weighed by how well it
 * fits the levels. So noisy levels help each other, and a load that has not been tried counts as somewhat crowded.
 */
final class CurveFit {
    /** A load is crowded once it makes calls this much worse. Below that, the rise is lost in the arm's own noise. */
    private static final double CROWDED_RISE = 1.1;

    /** No shape is exact, so a level's mean counts as known only to this share, however many calls it has had. */
    private static final double MISFIT = 0.01;

    /** The capacity is taken to be at most this many doublings above the highest load. That limits how fast an arm's load grows. */
    private static final int DOUBLINGS_UNTRIED = 2;

    /** Candidates whose log-likelihood is so far below the best one's are dropped, which saves most of the work. */
    private static final double NEGLIGIBLE = 6;

    /** A full queue would make the cost of one more call infinite. This keeps it to five times the call's own value. */
    private static final double STEEPEST = 0.8;

    private final List<LoadLevel> levels;

    /** Times are fitted by their scores. Rates and negative values are fitted as they are, so the same shapes are flatter for them. */
    private final boolean isByScores;

    /** Values grow with the load in proportion to their distance from this. */
    private final double origin;

    /** The variance of one fitted value, over its squared mean. */
    private final double noise;

    private final List<Candidate> candidates = new ArrayList<>();
    private final double idle;
    private final double crowdedAbove;
    private @Nullable Profile whenIdle;

    private record Candidate(CurveShape shape, int capacityStep, double scale, double logLikelihood) {
        Candidate times(double chance) {
            return new Candidate(shape, capacityStep, scale * chance, logLikelihood);
        }
    }

    /** Needs at least one level. */
    CurveFit(List<LoadLevel> levels) {
        this.levels = levels;
        this.isByScores = levels.stream().allMatch(level -> level.scores().mean() >= 0)
                && sum(level -> level.values().summary().weightAbove(0)) > sum(LoadLevel::weight) / 2;
        this.origin = isByScores
                ? 0
                : levels.stream()
                        .mapToDouble(level -> level.values().summary().mean(0))
                        .reduce(0, Math::min);
        double usual = sum(level -> level.weight() * meanOf(level)) / sum(LoadLevel::weight);
        double freedom = sum(level -> Math.max(0, level.weight() - 1) * meanOf(level));
        double spread = sum(level -> meanOf(level) > 0 ? fitted(level).sumSquares() / meanOf(level) : 0);
        this.noise = freedom > 0 ? spread / freedom + MISFIT * MISFIT : 1;
        weighCandidates(levels.stream()
                .mapToDouble(level -> usual > 0 ? meanOf(level) / usual : 1)
                .toArray());
        this.idle = expectedAt(0);
        this.crowdedAbove = CROWDED_RISE * expectedAt(levels.get(0).step());
    }

    double noise() {
        return noise;
    }

    /** The lowest load that has been tried is never crowded, so that the evidence can always get calls. */
    boolean isCrowdedAt(int load) {
        return expectedAt(CurveShape.step(load)) > crowdedAbove;
    }

    Evidence evidenceAtLowLoad() {
        return Sketch.pooled(levels.stream()
                .filter(level -> !isCrowdedAt(level.load()))
                .map(LoadLevel::values)
                .toList());
    }

    /** Part of the result is cached, so the budget must always measure risk in the same way. */
    Profile at(int load, Budget budget) {
        return grownBy(expectedAt(CurveShape.step(load)) / idle, budget);
    }

    /**
     * A call's own figures, together with its harm to the arm's other calls. By Little's law, the two are 1 / (1 - b) times its own
     * where values grow as the load to the power of b. Without that charge, the best arm would fill until it is as slow as the next.
     */
    Profile costAt(int load, Budget budget) {
        int step = CurveShape.step(load);
        double own = expectedAt(step);
        double power = Math.log(own / expectedAt(step - 2)) / Math.log(2) * CurveShape.STEPS_PER_DOUBLING / 2;
        return grownBy(own / idle / (1 - Math.min(STEEPEST, power)), budget);
    }

    /** The likelihood is that of a gamma distribution, whose spread grows with its mean. Each candidate takes its best scale. */
    private void weighCandidates(double[] means) {
        double[] weights = levels.stream()
                .mapToDouble(level -> 1 / (noise / level.weight() + MISFIT * MISFIT))
                .toArray();
        int[] steps = levels.stream().mapToInt(LoadLevel::step).toArray();
        double total = Arrays.stream(weights).sum();
        double best = Double.NEGATIVE_INFINITY;
        for (CurveShape shape : CurveShape.values()) {
            // A jump that nobody has seen would forbid trying the next load.
            int highest =
                    steps[steps.length - 1] + (shape.isJump() ? 0 : DOUBLINGS_UNTRIED * CurveShape.STEPS_PER_DOUBLING);
            for (int capacity = 0; capacity <= highest; capacity += 2) {
                double scale = 0;
                double logLikelihood = Math.log(shape.prior);
                for (int i = 0; i < steps.length; i++) {
                    scale += weights[i] * means[i] / shape.score(steps[i], capacity);
                    logLikelihood -= weights[i] * shape.logScore(steps[i], capacity);
                }
                logLikelihood -= total * Math.log(scale / total);
                best = Math.max(best, logLikelihood);
                candidates.add(new Candidate(shape, capacity, scale / total, logLikelihood));
            }
        }
        double likeliest = best;
        candidates.removeIf(candidate -> candidate.logLikelihood() < likeliest - NEGLIGIBLE);
        candidates.replaceAll(candidate -> candidate.times(Math.exp(candidate.logLikelihood() - likeliest)));
    }

    /** In no particular unit. */
    private double expectedAt(int step) {
        double sum = 0;
        for (Candidate candidate : candidates) {
            sum += candidate.scale() * candidate.shape().score(step, candidate.capacityStep());
        }
        return isByScores ? sum * sum * sum * sum : sum;
    }

    private Profile grownBy(double factor, Budget budget) {
        if (whenIdle == null) {
            double mean = 0;
            double risk = 0;
            for (LoadLevel level : levels) {
                Profile measured = budget.profileOf(Sketch.mixed(List.of(level.values())));
                mean += level.weight() * (measured.mean() - origin);
                risk += level.weight() * (measured.risk() - origin);
            }
            double expected = sum(level -> level.weight() * expectedAt(level.step()) / idle);
            whenIdle = new Profile(origin + mean / expected, origin + risk / expected);
        }
        return new Profile(
                whenIdle.mean() + (factor - 1) * Math.abs(whenIdle.mean() - origin),
                whenIdle.risk() + (factor - 1) * Math.abs(whenIdle.risk() - origin));
    }

    private Moments fitted(LoadLevel level) {
        return isByScores ? level.scores() : level.values().moments();
    }

    private double meanOf(LoadLevel level) {
        return Math.max(0, fitted(level).mean() - origin);
    }

    private double sum(ToDoubleFunction<LoadLevel> term) {
        double sum = 0;
        for (LoadLevel level : levels) {
            sum += term.applyAsDouble(level);
        }
        return sum;
    }
}
