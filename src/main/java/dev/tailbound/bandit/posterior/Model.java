package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.posterior.GaussianPosterior.MeanSpread;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.risk.Tail;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** How losses become posteriors. The Thompson sampling policies differ in nothing else. */
public enum Model {
    EMPIRICAL(2),
    GAUSSIAN(2),
    PAPER(1),
    PAPER_NARROW(1);

    /** A young arm is drawn exactly. From this many losses on, {@code CondenserTest} bounds the error of condensing. */
    private static final double CONDENSED_FROM_LOSSES = 500;

    private final int warmUp;

    Model(int warmUp) {
        this.warmUp = warmUp;
    }

    /** The losses that an arm needs before it has a posterior. */
    public int warmUp() {
        return warmUp;
    }

    public boolean isWarm(Evidence evidence) {
        return evidence.count() >= warmUp;
    }

    /** The arm's mean and risk from its losses alone, without prior or exploring atom; null during warm-up. */
    public @Nullable Profile estimate(Evidence evidence, Budget budget) {
        return isWarm(evidence) ? profile(evidence, budget) : null;
    }

    /** The same from however few losses, of which there must be one. */
    public Profile profile(Evidence evidence, Budget budget) {
        Distribution losses = this != EMPIRICAL
                ? evidence.fitted()
                : budget.measure() == RiskMeasure.CVAR ? evidence.centroids() : evidence.observed();
        return new Profile(evidence.moments().mean(), budget.riskOf(losses));
    }

    /** The posterior of each warm arm, valid until the next loss. */
    public IntFunction<Posterior> posteriors(MetricEvidence metricEvidence) {
        return switch (this) {
            case EMPIRICAL -> bootstrap(metricEvidence, null);
            case GAUSSIAN -> gaussian(metricEvidence, 2 * metricEvidence.pooledVariance(), MeanSpread.SCALED);
            case PAPER -> gaussian(metricEvidence, 1, MeanSpread.UNIT);
            case PAPER_NARROW -> gaussian(metricEvidence, 1, MeanSpread.NARROW);
        };
    }

    /** Nearly the same posteriors, which are cheaper to draw from but good only for the mean and this budget's risk. */
    public IntFunction<Posterior> condensedPosteriors(MetricEvidence metricEvidence, Budget budget) {
        return this == EMPIRICAL && budget.measure() == RiskMeasure.CVAR
                ? bootstrap(metricEvidence, budget.tail())
                : posteriors(metricEvidence);
    }

    private static IntFunction<Posterior> bootstrap(MetricEvidence metricEvidence, @Nullable Tail condensedFor) {
        double exploringAtom = metricEvidence.exploringAtom();
        return arm -> {
            Evidence evidence = metricEvidence.arm(arm);
            double retained = metricEvidence.retained(arm);
            Summary summary = condensedFor != null && retained * evidence.weight() >= CONDENSED_FROM_LOSSES
                    ? Condenser.condense(evidence.summary(), condensedFor, evidence.weight(), retained)
                    : evidence.summary();
            return new BootstrapPosterior(evidence, summary, retained, exploringAtom);
        };
    }

    private static IntFunction<Posterior> gaussian(
            MetricEvidence metricEvidence, double priorSumSquares, MeanSpread spread) {
        return arm -> GaussianPosterior.of(
                metricEvidence.arm(arm).moments().discounted(metricEvidence.retained(arm)), priorSumSquares, spread);
    }
}
