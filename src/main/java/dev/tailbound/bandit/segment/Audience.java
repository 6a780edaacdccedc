package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.assessment.Forecast;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.safeguard.Health;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The learners as one caller meets them: a segment, or a caller without one. It is good for one command. */
public final class Audience {
    private final Learner common;
    private final @Nullable Commons commons;
    private final @Nullable Segment segment;

    Audience(Learner common, @Nullable Commons commons, @Nullable Segment segment) {
        this.common = common;
        this.commons = commons;
        this.segment = segment;
    }

    public boolean isAlone() {
        return segment != null && segment.isAlone();
    }

    /** The one whose evidence decides for this caller. */
    public Learner decider() {
        return segment != null && segment.isAlone() ? segment.own() : common;
    }

    public Goal goal() {
        return segment == null ? common.terms().goal() : segment.goal();
    }

    /** The segment's, or else the whole experiment's. */
    public Learner own() {
        return segment == null ? common : segment.own();
    }

    public Traffic traffic() {
        return own().traffic();
    }

    /** The segment's own number for its latest round, or 0. */
    public long ownRound() {
        return segment == null ? 0 : traffic().rounds();
    }

    public @Nullable Health health(int arm) {
        return isAlone() && isLostToAll(arm) ? common.health(arm) : decider().health(arm);
    }

    public boolean isDown(int arm) {
        return decider().isDown(arm) || (commons != null && commons.isDownForAll(arm));
    }

    /** Whether the arm is down, or has stopped answering while others do. */
    public boolean isOutOfOrder(int arm) {
        return decider().isDown(arm) || decider().isHung(arm) || isLostToAll(arm);
    }

    /** Those of the arms that take part in this caller's draws. */
    private int[] contenders(int[] arms) {
        int[] left =
                isAlone() ? Arrays.stream(arms).filter(arm -> !isLostToAll(arm)).toArray() : arms;
        return left.length == 0 ? arms : left;
    }

    public Assessment assess(int draws, Function<Draws.Recipe, Draws> source) {
        return decider().assess(goal(), draws, source);
    }

    /** By arm, the chance that it gets this caller's next unrestricted decision, unless that is a probe. */
    public double[] forecast(Assessment assessment) {
        int[] arms = contenders(common.terms().activeArms());
        return Forecast.of(assessment, arms, winner -> decider().detour(winner, arms, goal()));
    }

    /** An arm that hangs looks as good as ever by its estimates. */
    public @Nullable Integer recommendedArm(Assessment assessment) {
        Integer answering =
                assessment.recommendedAmong(Arrays.stream(common.terms().activeArms())
                        .filter(arm -> !decider().isHung(arm) && !(isAlone() && isLostToAll(arm)))
                        .toArray());
        return answering != null ? answering : assessment.recommendedArm();
    }

    /** Best first by the estimates, with those that are out of order last. */
    public List<Integer> ranked(int[] arms) {
        return Arrays.stream(arms)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(this::isOutOfOrder)
                        .thenComparing(decider().standings().under(goal()).order()))
                .toList();
    }

    /** Serves the next round. Only a probe can go to a candidate that is not among the contenders. */
    public Choice decide(int[] candidates, int[] contenders) {
        if (segment == null) {
            return common.decide(candidates, contenders, goal());
        }
        if (!segment.isAlone()) {
            return segment.own().serve(common.decide(candidates, contenders, goal()));
        }
        Learner own = segment.own();
        int[] lost = Arrays.stream(candidates)
                .filter(arm -> isLostToAll(arm)
                        && own.standings().under(common.terms().goal()).isWithinBudget(arm))
                .toArray();
        Choice probe =
                lost.length == 0 ? null : common.dueProbe(lost, common.terms().goal());
        if (probe != null) {
            return serve(probe);
        }
        int[] open = Arrays.stream(candidates)
                .filter(arm -> Arrays.binarySearch(lost, arm) < 0)
                .toArray();
        Choice choice = own.decide(open.length == 0 ? candidates : open, contenders(contenders), goal());
        // The segment's own probe is none of the common evidence.
        common.count(new Choice(choice.arm(), choice.reason()));
        return choice;
    }

    /** Serves the next round as someone else has chosen. */
    public Choice serve(Choice choice) {
        if (segment != null) {
            segment.own().count(choice);
        }
        return common.count(choice);
    }

    /** Takes in a pending decision's values: the loss first, and NaN for a metric that was left out. */
    public void settle(int arm, long round, long ownRound, boolean byTimeout, double[] values) {
        common.countLoss(arm, round, byTimeout, values[0]);
        // Losses under another tau would make the experiment look over its own.
        if (goal().budget(0).tau() == common.terms().budget().tau()) {
            common.traffic().noteRecent(values);
        }
        if (segment != null) {
            segment.own().countLoss(arm, ownRound, byTimeout, values[0]);
            segment.own().traffic().noteRecent(values);
        }
        takeIn(arm, round, ownRound, values);
    }

    /** Takes in values that have just happened, but belong to no decision. */
    public void observe(int arm, double[] values) {
        common.traffic().addImported(arm, 1);
        if (segment != null) {
            segment.own().traffic().addImported(arm, 1);
        }
        takeIn(arm, common.traffic().rounds() + 1, ownRound() + 1, values);
    }

    public void cancel(int arm, long round, long ownRound) {
        common.cancel(arm, round);
        if (segment != null) {
            segment.own().cancel(arm, ownRound);
        }
    }

    private void takeIn(int arm, long round, long ownRound, double[] values) {
        if (commons == null) {
            common.takeIn(arm, round, values);
        } else {
            commons.takeIn(segment, new Commons.Call(arm, round, ownRound, values));
        }
    }

    private boolean isLostToAll(int arm) {
        return commons != null && (commons.isDownForAll(arm) || common.isHung(arm));
    }
}
