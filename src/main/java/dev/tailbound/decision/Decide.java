package dev.tailbound.decision;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.choice.Assignment;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.idempotency.StoredDifferently;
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
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@code count} decisions.
 *
 * @param eligibleArms null for every active arm
 * @param triedArms null unless the calls are failovers. Those get a decision only while another arm has room.
 */
public record Decide(
        int count,
        @Nullable List<String> eligibleArms,
        @Nullable String subject,
        @Nullable String segment,
        @Nullable Integer fallbacks,
        @Nullable List<String> triedArms)
        implements Command<ExperimentState, Decide.Decisions> {
    public static final int MAX_SUBJECT_LENGTH = 256;

    static final List<String> OPTIONS = List.of("eligibleArms", "subject", "segment", "fallbacks", "triedArms");

    private static final int MAX_FALLBACKS_IN_ALL = 20_000;

    /** Not from the seed, which two experiments may share. An id has to be unique, not secret. */
    private static final ThreadLocal<SplittableRandom> NONCES =
            ThreadLocal.withInitial(() -> new SplittableRandom(new SecureRandom().nextLong()));

    public record Decisions(List<Decision> decisions) implements StoredDifferently {
        @Override
        public Object storedForm() {
            return Map.of(
                    "decisions", decisions.stream().map(Decision::storedForm).toList());
        }
    }

    /** Reads the options that single and batch calls share. */
    public static Decide read(int count, Field options, Field subject) {
        return new Decide(
                count,
                options.get("eligibleArms").optional(Decide::armNames),
                subject.optional(field -> field.text(MAX_SUBJECT_LENGTH)),
                SharedFields.segment(options.get("segment")),
                options.get("fallbacks")
                        .optional(field -> field.integer(0, Math.min(Arm.MAX_ACTIVE, MAX_FALLBACKS_IN_ALL / count))),
                options.get("triedArms").optional(Decide::armNames));
    }

    private static List<String> armNames(Field arms) {
        return arms.items(1, Arm.MAX_ACTIVE).stream().map(SharedFields::armName).toList();
    }

    /** Its digest is stored, so a request that an earlier release took must keep the parts that it had. */
    @Nullable
    Object[] fingerprint(String route) {
        @Nullable Object[] parts = {route, count, eligibleArms, subject, segment, fallbacks, triedArms};
        return triedArms != null ? parts : Arrays.copyOf(parts, segment == null && fallbacks == null ? 4 : 6);
    }

    @Override
    public int size() {
        return count * (1 + requireNonNullElse(fallbacks, 0))
                + (eligibleArms == null ? 0 : eligibleArms.size())
                + (triedArms == null ? 0 : triedArms.size());
    }

    @Override
    public long work(ExperimentState state) {
        return (long) count
                * state.common().metrics().size()
                * (eligibleArms == null ? state.experiment().arms().size() : eligibleArms.size());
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
        int[] candidates = candidates(experiment);
        CallerView caller = turn.state().learners().use(segment);
        List<Decision> made = new ArrayList<>(count);
        Slice<String, Assignment> subjects = turn.rows(SubjectTable.ARMS);
        String sticky = experiment.settings().sticky() ? subject : null;
        for (int i = 0; i < count && candidates.length > 0; i++) {
            Assignment assignment = sticky == null ? null : subjects.get(sticky);
            Chooser chooser = new Chooser(caller, experiment.request(candidates, assignment, turn.now()));
            if (triedArms != null && !chooser.hasRoom()) {
                break;
            }
            Chooser.Decided decided = chooser.decide();
            if (sticky != null
                    && triedArms == null
                    && decided.assignment() != null
                    && !decided.assignment().equals(assignment)) {
                subjects.put(sticky, decided.assignment());
            }
            made.add(record(turn, chooser, decided));
        }
        return new Decisions(made);
    }

    private Decision record(Turn<ExperimentState> turn, Chooser chooser, Chooser.Decided decided) {
        Experiment experiment = turn.state().experiment();
        Choice choice = decided.choice();
        DecisionId id = new DecisionId(decided.call().round(), NONCES.get().nextLong());
        turn.rows(DecisionTable.MADE)
                .put(id.round(), new DecisionRow(id, choice, decided.call(), subject, segment, turn.now(), null));
        CheckpointTable.afterRound(turn);
        return new Decision(
                id.text(),
                id.round(),
                experiment.armName(choice.arm()),
                choice.reason(),
                choice.safeguard(),
                fallbacks == null
                        ? null
                        : chooser.fallbacksFor(choice.arm())
                                .limit(fallbacks)
                                .map(experiment::armName)
                                .toList());
    }

    private int[] candidates(Experiment experiment) {
        int[] eligible = eligibleArms == null ? experiment.activeArms() : eligible(experiment, eligibleArms);
        if (triedArms == null) {
            return eligible;
        }
        BitSet tried = new BitSet();
        for (int i = 0; i < triedArms.size(); i++) {
            tried.set(experiment.positionOf(triedArms.get(i), "triedArms", i));
        }
        return Arrays.stream(eligible).filter(arm -> !tried.get(arm)).toArray();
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
