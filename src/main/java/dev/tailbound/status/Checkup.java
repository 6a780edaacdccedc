package dev.tailbound.status;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Health;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Rank;
import dev.tailbound.bandit.routing.Quotas;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.rule.WarmUp;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.traffic.RecentLosses;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.LossTimeout;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.status.Attention.Code;
import dev.tailbound.status.Attention.Excess;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** Finds what needs attention. It uses only counts and estimates, so it is cheap enough to run on every experiment. */
final class Checkup {
    private static final int MOST_ARMS_NAMED = 20;

    /** Losses in the tail before the served risk is judged, unless the recent ones cannot be so many. */
    private static final double SERVED_TAIL_LOSSES = 5;

    /** A risk this near a ceiling, as a share of the way from the mean, is that ceiling. */
    private static final double SATURATED = 0.05;

    private final ExperimentState state;
    private final Experiment experiment;
    private final CallerView caller;
    private final Standings standings;
    private final List<Attention> found = new ArrayList<>();

    private Checkup(ExperimentState state, CallerView caller) {
        this.state = state;
        this.experiment = state.experiment();
        this.caller = caller;
        this.standings = caller.standingsAsServed();
    }

    /** The others are segments that may have an outage of their own. */
    static List<Attention> of(ExperimentState state, CallerView caller, List<String> others, RecentDecisions recent) {
        Checkup checkup = new Checkup(state, caller);
        checkup.checkBudgets();
        checkup.checkReports();
        checkup.checkArms(null, caller);
        others.forEach(name -> checkup.checkArms(name, state.learners().peek(name)));
        checkup.checkRests();
        checkup.checkLimits();
        checkup.checkServed(recent);
        checkup.checkKinds();
        return checkup.found.stream()
                .sorted(Comparator.comparing(Attention::code))
                .toList();
    }

    private void checkBudgets() {
        Integer pinned = experiment.pinnedArm();
        if (pinned != null && isClearlyOver(pinned)) {
            Excess excess = excessOf(pinned);
            String detail = "Every decision goes to " + name(pinned) + ", which has " + inWords(excess)
                    + ". Unpin it, or pin another arm.";
            found.add(new Attention(
                    Code.PINNED_OVER_BUDGET, experiment.armName(pinned), null, detail, excess, List.of()));
        }
        int best = standings.best(arm -> true);
        boolean isNoneWithin = best >= 0
                && isClearlyOver(best)
                && Arrays.stream(standings.activeArms()).allMatch(standings::isWarm);
        int[] working = Arrays.stream(standings.activeArms())
                .filter(arm -> caller.health().works(arm))
                .toArray();
        if (Arrays.stream(working).allMatch(this::isClearlyOver)
                && Arrays.stream(working).anyMatch(caller.loadEffects()::needsOnlyRoom)) {
            add(
                    Code.OUT_OF_CAPACITY,
                    null,
                    "Every arm that works is too crowded to be within budget. Add capacity or an arm, or send fewer calls.");
            return;
        }
        if (isNoneWithin) {
            Excess excess = excessOf(best);
            String detail = "No arm is within budget. The least risky is " + name(best) + ", which has "
                    + inWords(excess) + ". Add an arm, or raise the budget.";
            found.add(new Attention(Code.NONE_WITHIN_BUDGET, null, null, detail, excess, List.of()));
        }
        if (best >= 0 && isSaturated(best)) {
            add(
                    Code.SATURATED_TAIL,
                    best,
                    "The whole tail of " + name(best)
                            + " is failures or timeouts, so its risk no longer tells how often they happen. Lower alpha, or give the error rate a budget of its own.");
        }
    }

    private void checkReports() {
        Traffic traffic = caller.traffic();
        long overdue = traffic.reporting().overdue(traffic.rounds());
        if (overdue > 0) {
            add(
                    Code.LOSSES_NOT_ARRIVING,
                    null,
                    "No loss has been reported for " + overdue
                            + " decisions, so nothing is being learned. Check the callers, and whether their calls hang.");
        }
        IntPredicate isSilent = arm -> caller.health().of(arm) == Health.SILENT;
        boolean isOnlyOneSilent =
                Arrays.stream(standings.activeArms()).filter(isSilent).count() == 1;
        addForEach(
                isSilent.and(arm -> !caller.health().works(arm) || (overdue > 0 && isOnlyOneSilent)),
                Code.ARM_SILENT,
                arm -> name(arm) + " has stopped answering, with "
                        + traffic.of(arm).pending()
                        + " calls pending. Check it, and set a lossTimeout for calls that hang.");
        IntStream.range(1, standings.goal().metrics()).forEach(this::checkIsReported);
        if (state.common().traffic().isLately(state.segments().lastOverflowIn())) {
            add(
                    Code.TOO_MANY_SEGMENTS,
                    null,
                    "There is no room for more than these "
                            + state.segments().count()
                            + " segments, so new ones are served from the common evidence. Use fewer, broader names, and delete the segments that are not needed.");
        }
    }

    private void checkIsReported(int metric) {
        addForEach(
                arm -> standings.of(arm, metric) == null
                        && standings.evidence(arm, 0).count() >= WarmUp.PATIENCE,
                Code.METRIC_NOT_REPORTED,
                arm -> "The losses of " + name(arm) + " come without " + metricName(metric)
                        + ", so it ranks below the arms that have it. Report that metric.");
    }

    /** A segment's outage is named only if the arm is not down for the caller anyway. */
    private void checkArms(@Nullable String segment, CallerView of) {
        String where = segment == null ? "" : " for the segment " + UserText.quoted(segment);
        String detail = " changed for the worse" + where
                + ". It is probed until it heals. Retire it if it will not, or reset it once it is repaired.";
        Arrays.stream(standings.activeArms())
                .filter(arm -> of.health().isDown(arm)
                        && (segment == null || !caller.health().isDown(arm)))
                .limit(MOST_ARMS_NAMED)
                .forEach(arm ->
                        found.add(new Attention(Code.ARM_DOWN, experiment.armName(arm), segment, name(arm) + detail)));
    }

    private void checkRests() {
        addForEach(
                arm -> caller.health().of(arm) == Health.REFUSING,
                Code.ARM_REFUSING,
                arm -> name(arm)
                        + " keeps answering with a retryAfter, so it rests for longer and longer. Check its quota and its credit. One success brings it back.");
        addForEach(
                arm -> caller.health().of(arm) == Health.UNUSED,
                Code.ARM_UNUSED,
                arm -> "Callers cancel or abandon the decisions for " + name(arm)
                        + ", but not those for other arms, so it rests for longer and longer. Check whether it hangs or rejects calls. One reported loss brings it back.");
    }

    private void checkLimits() {
        Quotas quotas = caller.learners().quotas();
        addForEach(
                arm -> quotas.isOverLimit(
                        arm, experiment.routing(), state.writtenAt().toEpochMilli()),
                Code.OVER_LIMIT,
                arm -> "Every eligible arm was at a limit or resting, so " + name(arm)
                        + " got calls beyond its own. Raise a limit, add an arm, or send fewer calls.");
    }

    private void checkKinds() {
        Learner decider = caller.decider();
        addForEach(
                arm -> {
                    RestrictedCalls kinds = decider.notes().find(arm, RestrictedCalls.NOTE);
                    return kinds != null && kinds.needASegment(decider.traffic());
                },
                Code.SEGMENT_NEEDED,
                arm -> "The calls that " + name(arm)
                        + " gets through eligibleArms are unlike its others, so nothing is learned from them. Give them a segment of their own.");
    }

    private void checkServed(RecentDecisions decisions) {
        Supplier<List<DecisionRow>> rows = SingletonSupplier.of(decisions::rows);
        for (int metric = 0; metric < standings.goal().metrics(); metric++) {
            Budget budget = standings.goal().budget(metric);
            RecentLosses recent = caller.traffic().recent(metric);
            Profile served = recent.profile(budget);
            double needed =
                    Math.min(RecentLosses.BLOCK, Math.max(100, Math.rint(SERVED_TAIL_LOSSES / budget.tailShare())));
            if (served != null && recent.isStillOver(budget) && recent.count() >= needed) {
                addServed(
                        excess(metric, served, recent.count()), Cause.among(rows.get(), experiment, standings, metric));
            }
        }
    }

    private void addServed(Excess excess, List<Cause> causes) {
        String why = causes.isEmpty()
                ? "The latest decisions do not show the cause. Look for an outage, and retire arms that are clearly over budget."
                : causes.stream().map(Cause::sentence).collect(joining(" "));
        String detail = "The last " + excess.losses() + " calls had " + inWords(excess) + ". " + why;
        found.add(new Attention(Code.SERVED_OVER_BUDGET, null, null, detail, excess, causes));
    }

    /** A young arm can be over budget by one unlucky loss. */
    private boolean isClearlyOver(int arm) {
        Rank rank = standings.rank(arm);
        if (rank == null || rank.isWithinBudget() || !rank.hasMetric()) {
            return false;
        }
        Evidence evidence = standings.evidence(arm, rank.missedMetric());
        return standings.hasShownItsTail(arm, rank.missedMetric())
                || caller.health().isDown(arm)
                || evidence.summary().weightAbove(standings.tailLine(arm, rank.missedMetric())) >= 5;
    }

    private boolean isSaturated(int arm) {
        Profile loss = requireNonNull(standings.of(arm, 0));
        LossTimeout timeout = experiment.settings().timeout();
        double worst = standings.evidence(arm, 0).worst();
        boolean isCeiling = !standings.isWithinBudget(arm, 0) || (timeout != null && worst == timeout.loss());
        return isCeiling
                && standings.hasShownItsTail(arm, 0)
                && Math.abs(worst - loss.risk()) < SATURATED * (worst - loss.mean());
    }

    private Excess excessOf(int arm) {
        int metric = requireNonNull(standings.rank(arm)).missedMetric();
        return excess(metric, requireNonNull(standings.of(arm, metric)), null);
    }

    private Excess excess(int metric, Profile profile, @Nullable Integer losses) {
        return new Excess(
                experiment.aim().metrics().get(metric),
                profile.risk(),
                standings.goal().budget(metric).tau(),
                losses);
    }

    private String inWords(Excess excess) {
        boolean isLoss = excess.metric().equals(experiment.aim().metrics().get(0));
        return "a risk of " + UserText.rounded(excess.risk())
                + (isLoss ? "" : " in " + UserText.quoted(excess.metric())) + ", over the budget of "
                + UserText.number(excess.tau());
    }

    private String name(int arm) {
        return UserText.quoted(experiment.armName(arm));
    }

    private String metricName(int metric) {
        return UserText.quoted(experiment.aim().metrics().get(metric));
    }

    private void add(Code code, @Nullable Integer arm, String detail) {
        found.add(new Attention(code, arm == null ? null : experiment.armName(arm), null, detail));
    }

    private void addForEach(IntPredicate isConcerned, Code code, IntFunction<String> detail) {
        Arrays.stream(standings.activeArms())
                .filter(isConcerned)
                .limit(MOST_ARMS_NAMED)
                .forEach(arm -> add(code, arm, detail.apply(arm)));
    }
}
