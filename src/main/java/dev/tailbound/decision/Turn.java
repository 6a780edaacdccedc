package dev.tailbound.decision;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.ThompsonSampler;
import dev.tailbound.experiment.Experiment;
import java.time.Instant;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One experiment's part in one transaction: the state that its commands change, and the rows that result. */
public final class Turn {
    final Slice<Long, DecisionRow> decisions = new Slice<>();
    final Slice<Long, DecisionRow> newDecisions = new Slice<>();
    final Slice<Long, Checkpoint> checkpoints = new Slice<>();
    final Slice<String, Integer> subjects = new Slice<>();
    final Slice<String, RememberedReply> replies = new Slice<>();

    private final ExperimentState state;
    private final Instant now;
    private final ThompsonSampler sampler;
    private final BitSet informedArms = new BitSet();
    private boolean changed;

    Turn(ExperimentState state, Instant now) {
        Experiment experiment = state.experiment();
        this.state = state;
        this.now = now;
        this.sampler =
                new ThompsonSampler(experiment.model(), experiment.budget(), state.knowledge(), experiment.seed());
    }

    public Experiment experiment() {
        return state.experiment();
    }

    public ExperimentState state() {
        return state;
    }

    public Instant now() {
        return now;
    }

    /** Takes in losses that belong to no decision. */
    public void learn(Knowledge history) {
        state.knowledge().observeAll(history);
        for (int arm = 0; arm < history.arms(); arm++) {
            if (history.arm(arm).count() > 0) {
                state.imported[arm] += history.arm(arm).count();
                informedArms.set(arm);
                changed = true;
            }
        }
    }

    /** The policy's choice for the next round. */
    Choice choose(int[] candidates) {
        return sampler.choose(state.served, candidates, state.rounds + 1);
    }

    DecisionRow serve(Choice choice, long nonce, @Nullable String subject) {
        state.served[choice.arm()]++;
        DecisionRow row = new DecisionRow(
                new DecisionId(++state.rounds, nonce), choice.arm(), choice.reason(), subject, now, null);
        newDecisions.put(state.rounds, row);
        if (state.rounds % CheckpointTable.spacing(state, state.rounds) == 0) {
            Assessment assessment = state.assess(Checkpoint.DRAWS, Draws.Recipe::draw);
            checkpoints.put(
                    state.rounds, Checkpoint.of(state, assessment, assessment.probability(state.feasibility), now));
        }
        changed = true;
        return row;
    }

    void settle(DecisionRow decision, double loss, boolean timedOut) {
        decisions.put(decision.id().round(), decision.settled(new DecisionRow.Settlement(loss, now, timedOut)));
        state.knowledge().observe(decision.arm(), loss);
        state.incurred().add(loss);
        state.timedOut[decision.arm()] += timedOut ? 1 : 0;
        informedArms.set(decision.arm());
        changed = true;
    }

    void expireThrough(long round) {
        state.expiredThrough = round;
        changed = true;
    }

    boolean hasChanges() {
        return changed || replies.hasChanges();
    }

    IntStream informedArms() {
        return informedArms.stream();
    }
}
