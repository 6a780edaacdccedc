package dev.tailbound.decision;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.assessment.Regret;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.experiment.Experiment;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An experiment with all that it has served and learned, as of one version. Not thread-safe. */
public final class ExperimentState {
    private final Experiment experiment;
    private final Knowledge knowledge;
    private final Evidence incurred;

    final long[] served;
    final long[] imported;
    final long[] timedOut;
    final FeasibilityMemo feasibility;
    Instant writtenAt;
    long version;
    long rounds;
    long expiredThrough;

    @Nullable
    Boolean lastDraw;

    Receipts receipts = Receipts.NONE;

    ExperimentState(Experiment experiment, Knowledge knowledge, Evidence incurred) {
        this.experiment = experiment;
        this.knowledge = knowledge;
        this.incurred = incurred;
        this.feasibility = new FeasibilityMemo(knowledge.arms());
        this.writtenAt = experiment.createdAt();
        this.served = new long[knowledge.arms()];
        this.imported = new long[knowledge.arms()];
        this.timedOut = new long[knowledge.arms()];
    }

    public Experiment experiment() {
        return experiment;
    }

    public Knowledge knowledge() {
        return knowledge;
    }

    /** The losses of all decisions, with nothing imported or forgotten. */
    public Evidence incurred() {
        return incurred;
    }

    public long version() {
        return version;
    }

    public long rounds() {
        return rounds;
    }

    /** Whether the latest draw over all active arms had one within budget. */
    public @Nullable Boolean lastDraw() {
        return lastDraw;
    }

    /** When the last decision or loss was committed. */
    public Instant writtenAt() {
        return writtenAt;
    }

    public Served served() {
        return incurred.count() == 0
                ? new Served(null, null)
                : new Served(incurred.moments().mean(), experiment.budget().riskOf(incurred.observed()));
    }

    public @Nullable Double mean(int arm) {
        return knowledge.arm(arm).count() == 0
                ? null
                : knowledge.arm(arm).moments().mean();
    }

    public long decisions(int arm) {
        return served[arm];
    }

    public long losses(int arm) {
        return knowledge.arm(arm).count() - imported[arm];
    }

    public long imported(int arm) {
        return imported[arm];
    }

    public long timedOut() {
        return Arrays.stream(timedOut).sum();
    }

    public long timedOut(int arm) {
        return timedOut[arm];
    }

    public Assessment assess(int draws, Function<Draws.Recipe, Draws> source) {
        return new Assessment(
                experiment.model(),
                experiment.budget(),
                knowledge,
                experiment.activeArms(),
                new Assessment.Effort(draws, experiment.seed(), source));
    }

    public RegretView regret(Assessment assessment) {
        Instance truth = experiment.trueInstance();
        Instance instance = truth != null ? truth : assessment.estimated();
        Regret regret = instance == null ? Regret.UNKNOWN : instance.regret(served);
        return new RegretView(
                truth != null ? RegretView.Basis.TRUTH : RegretView.Basis.ESTIMATED,
                regret.suboptimality(),
                regret.infeasibility(),
                regret.risk());
    }
}
