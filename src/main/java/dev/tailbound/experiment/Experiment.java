package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.choice.Assignment;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An experiment's catalogue entry at one revision. An arm is named by its position, which never changes. */
public final class Experiment {
    private final long id;
    private final long revision;
    private final Instant createdAt;
    private final Definition definition;
    private final @Nullable Integer pinnedArm;
    private final Budget budget;
    private final long seed;
    private final int[] activeArms;
    private final Routing routing;
    private final Map<String, Integer> positions = new HashMap<>();

    Experiment(long id, long revision, Instant createdAt, Definition definition, @Nullable Integer pinnedArm) {
        this.id = id;
        this.revision = revision;
        this.createdAt = createdAt;
        this.definition = definition;
        this.pinnedArm = pinnedArm;
        this.budget = definition.settings().measure().budget(definition.alpha(), definition.tau());
        this.seed = SharedFields.foldSeed(requireNonNull(definition.seed()));
        List<Arm> arms = definition.arms();
        this.activeArms = IntStream.range(0, arms.size())
                .filter(arm -> arms.get(arm).isActive())
                .toArray();
        IntStream.range(0, arms.size())
                .forEach(arm -> positions.put(arms.get(arm).name(), arm));
        Limits limits = definition.settings().get(Setting.LIMITS);
        FixedSplit baseline = definition.settings().get(Setting.BASELINE);
        this.routing = new Routing(
                limits == null ? Map.of() : limits.byPosition(positions),
                baseline == null ? null : baseline.byPosition(positions));
    }

    /** Never reused, unlike the key. */
    public long id() {
        return id;
    }

    public String key() {
        return definition.key();
    }

    public long revision() {
        return revision;
    }

    public Instant createdAt() {
        return createdAt;
    }

    public Settings settings() {
        return definition.settings();
    }

    public LearnerSettings learnerSettings() {
        return new LearnerSettings(
                settings().policy().model(),
                aim().goal(budget),
                seed,
                settings().safeguards(),
                arms().size(),
                activeArms,
                settings().halfLifeOrInfinity(),
                settings().criteria().tauBySegment());
    }

    public Aim aim() {
        return settings().criteria().aim();
    }

    public Budget budget() {
        return budget;
    }

    /** All arms by position, the retired ones included. */
    public List<Arm> arms() {
        return definition.arms();
    }

    public String armName(int arm) {
        return arms().get(arm).name();
    }

    /** Ascending positions. */
    public int[] activeArms() {
        return activeArms.clone();
    }

    public @Nullable Integer positionOf(String name) {
        return positions.get(name);
    }

    /** The same for a name in a request's list, which is refused if it is no arm's. */
    public int positionOf(String name, String list, int index) {
        Integer position = positionOf(name);
        if (position == null) {
            throw Problem.at(
                    "/" + list + "/" + index,
                    list + " names " + UserText.quoted(name) + ", which is not an arm of this experiment.");
        }
        return position;
    }

    public @Nullable Integer pinnedArm() {
        return pinnedArm;
    }

    /** The eligible arms are active and ascending. A subject whose arm is retired starts afresh. */
    /** The pin does not hold for a failover, whose eligible arms leave out the pinned one. */
    public Request request(int[] eligible, @Nullable Assignment kept, Instant now) {
        return new Request(
                eligible,
                pinnedArm != null && Arrays.binarySearch(eligible, pinnedArm) >= 0 ? pinnedArm : null,
                kept != null && arms().get(kept.arm()).isActive() ? kept : null,
                settings().stickyFailover(),
                routing,
                now.toEpochMilli());
    }

    public Routing routing() {
        return routing;
    }

    /** The least that a failed call counts as. Where there is no such loss, the field at this pointer is refused. */
    public double failureLoss(@Nullable String segment, String pointer) {
        Double set = settings().get(Setting.FAILURE_LOSS);
        double tau = segment == null
                ? budget.tau()
                : settings().criteria().tauBySegment().getOrDefault(segment, budget.tau());
        return set != null
                ? set
                : SharedFields.defaultFailureLoss(
                        budget.withTau(tau), settings().lossRange(), pointer);
    }

    public @Nullable String pinnedArmName() {
        return pinnedArm == null ? null : armName(pinnedArm);
    }

    /** The instance that {@code truth} describes; null unless every arm has one. */
    public @Nullable Instance trueInstance(Budget under) {
        if (arms().stream().anyMatch(arm -> arm.truth() == null)) {
            return null;
        }
        return Instance.of(arm -> under.profileOf(requireNonNull(arms().get(arm).truth())), activeArms, under);
    }

    Definition definition() {
        return definition;
    }

    List<String> activeNames() {
        return arms().stream()
                .filter(Arm::isActive)
                .sorted(Comparator.comparing(arm -> requireNonNull(arm.listedAt())))
                .map(Arm::name)
                .toList();
    }

    public String entityTag(long version) {
        return entityTag(id, createdAt, version);
    }

    /** The creation time tells apart two databases that gave out the same id. */
    static String entityTag(long id, Instant createdAt, long version) {
        return "\"%x-%x-%x\"".formatted(id, createdAt.toEpochMilli(), version);
    }
}
