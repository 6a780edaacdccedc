package dev.tailbound.decision;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.log.DecisionId;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.timeline.CheckpointTable;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Makes {@code count} decisions. Without {@code eligibleArms}, every active arm is eligible. */
public record Decide(
        int count,
        @Nullable List<String> eligibleArms,
        @Nullable String subject) implements Command<ExperimentState, Decide.Decisions> {
    public static final int MAX_SUBJECT_LENGTH = 256;

    /** Not from the seed, which two experiments may share. An id has to be unique, not secret. */
    private static final ThreadLocal<SplittableRandom> NONCES =
            ThreadLocal.withInitial(() -> new SplittableRandom(new SecureRandom().nextLong()));

    public record Decisions(List<Decision> decisions) {}

    /** Reads the options that single and batch calls share. */
    public static Decide read(int count, Field eligibleArms, Field subject) {
        return new Decide(
                count,
                eligibleArms.optional(arms -> arms.items(1, Arm.MAX_ACTIVE).stream()
                        .map(SharedFields::armName)
                        .toList()),
                subject.optional(field -> field.text(MAX_SUBJECT_LENGTH)));
    }

    @Override
    public int size() {
        return count + (eligibleArms == null ? 0 : eligibleArms.size());
    }

    @Override
    public long work(ExperimentState state) {
        return (long) count * (eligibleArms == null ? state.experiment().arms().size() : eligibleArms.size());
    }

    @Override
    public void prepare(Turn<ExperimentState> turn) {
        if (subject != null && turn.state().experiment().settings().sticky()) {
            turn.rows(SubjectTable.ARMS).want(subject);
        }
    }

    @Override
    public Decisions apply(Turn<ExperimentState> turn) {
        Experiment experiment = turn.state().experiment();
        int[] candidates = eligibleArms == null ? experiment.activeArms() : eligible(experiment, eligibleArms);
        List<Decision> made = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            Choice choice = serve(turn, candidates);
            DecisionId id = new DecisionId(turn.state().rounds(), NONCES.get().nextLong());
            turn.rows(DecisionTable.MADE)
                    .put(
                            id.round(),
                            new DecisionRow(
                                    id, choice.arm(), choice.reason(), choice.safeguard(), subject, turn.now(), null));
            CheckpointTable.afterRound(turn);
            made.add(new Decision(
                    id.text(), id.round(), experiment.armName(choice.arm()), choice.reason(), choice.safeguard()));
        }
        return new Decisions(made);
    }

    private Choice serve(Turn<ExperimentState> turn, int[] candidates) {
        Experiment experiment = turn.state().experiment();
        Learner learner = turn.state().learner();
        Integer pinned = experiment.pinnedArm();
        if (pinned != null) {
            return learner.serve(new Choice(pinned, Reason.PINNED));
        }
        if (subject == null || !experiment.settings().sticky()) {
            return learner.decide(candidates);
        }
        Slice<String, Integer> subjects = turn.rows(SubjectTable.ARMS);
        Integer kept = subjects.get(subject);
        boolean isEligible = kept != null && Arrays.binarySearch(candidates, kept) >= 0;
        if (kept != null
                && experiment.settings().stickyFailover()
                && experiment.arms().get(kept).isActive()) {
            return serveWithFailover(learner, kept, isEligible, candidates);
        }
        if (kept != null && isEligible) {
            return learner.serve(new Choice(kept, Reason.STICKY));
        }
        Choice choice = learner.decide(candidates);
        if (choice.safeguard() != Safeguard.PROBE) {
            subjects.put(subject, choice.arm());
        }
        return choice;
    }

    /** The subject keeps its arm for later. It may still probe that arm, or no one might ever learn that it is back. */
    private static Choice serveWithFailover(Learner learner, int kept, boolean isEligible, int[] candidates) {
        if (!isEligible || learner.isDown(kept) || learner.isHung(kept)) {
            int[] working = Arrays.stream(candidates)
                    .filter(arm -> !learner.isDown(arm) && !learner.isHung(arm))
                    .toArray();
            if (working.length > 0 || !isEligible) {
                return learner.decide(
                        candidates,
                        working.length > 0 ? working : candidates,
                        learner.terms().goal());
            }
        }
        return learner.serve(new Choice(kept, Reason.STICKY));
    }

    /** A retired arm is passed over rather than refused, because callers learn of a PATCH late. */
    private static int[] eligible(Experiment experiment, List<String> names) {
        BitSet eligible = new BitSet();
        for (int i = 0; i < names.size(); i++) {
            int arm = experiment.positionOf(names.get(i), "eligibleArms", i);
            eligible.set(arm, experiment.arms().get(arm).isActive());
        }
        Integer pinned = experiment.pinnedArm();
        if (pinned != null && !eligible.get(pinned)) {
            throw ProblemType.ARM_CONFLICT.because(
                    "The experiment is pinned to " + UserText.quoted(experiment.armName(pinned))
                            + ", which eligibleArms leaves out. Include it, or unpin the experiment.");
        }
        if (eligible.isEmpty()) {
            throw ProblemType.ARM_CONFLICT.because("Every arm in eligibleArms is retired. Include an active one.");
        }
        return eligible.stream().toArray();
    }
}
