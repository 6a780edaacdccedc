package dev.tailbound.bandit.experiment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.load.LoadEffects;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The learners as one caller meets them: a segment, or a caller without one. It is good for one command. */
public record CallerView(Learners learners, @Nullable Segment segment) {

    public boolean isAlone() {
        return segment != null && segment.isAlone();
    }

    public Learner common() {
        return learners.common();
    }

    /** The one whose evidence decides for this caller. */
    public Learner decider() {
        return isAlone() ? own() : common();
    }

    /** The segment's, or else the whole experiment's. */
    public Learner own() {
        return segment == null ? common() : segment.own();
    }

    public Goal goal() {
        return segment == null ? common().settings().goal() : segment.goal();
    }

    public Standings standings() {
        return decider().standings().under(goal());
    }

    /** The same, with each crowded arm as its next call would find it. */
    public Standings standingsAtLoad() {
        return learners.loads().hasCurves() ? loadEffects().standingsAtLoad() : standings();
    }

    /** The same, with each arm that has a load curve judged by the calls that it now gets. */
    public Standings standingsAsServed() {
        return learners.loads().hasCurves()
                ? loadEffects()
                        .standingsAsServed(
                                decider().notes(), decider().traffic().rounds())
                : standings();
    }

    public LoadEffects loadEffects() {
        return learners.loads().effectsOn(standings());
    }

    public Traffic traffic() {
        return own().traffic();
    }

    public @Nullable Health health(int arm) {
        if (learners.rests().isRefusing(arm)) {
            return Health.REFUSING;
        }
        if (learners.rests().isUnused(arm)) {
            return Health.UNUSED;
        }
        Learner learner = isOutForAll(arm) ? common() : decider();
        if (!learner.settings().safeguards()) {
            return null;
        }
        OutageHistory outages = learner.watches().latestOutage(arm);
        if (outages.isDown()) {
            return outages.needsFollowUp() ? Health.RECOVERING : Health.DOWN;
        }
        if (learner.unanswered().isSilent(arm)) {
            return Health.SILENT;
        }
        if (learner.standings().hasShownItsTail(arm)) {
            return Health.STEADY;
        }
        return outages.wasEverDown() && learner.standings().isWithinBudget(arm) ? Health.RECOVERING : Health.LEARNING;
    }

    public boolean isDown(int arm) {
        return decider().watches().isDown(arm) || learners.segments().isDownForAll(arm);
    }

    /** Whether the arm is down, or has stopped answering while others do. */
    public boolean isOutOfOrder(int arm) {
        return isDown(arm) || givesNoAnswer(arm) || isOutForAll(arm);
    }

    /** Whether the arm hangs, refuses its calls, or has them cancelled. Its estimates show none of that. */
    public boolean givesNoAnswer(int arm) {
        return decider().unanswered().isHung(arm)
                || learners.rests().isRefusing(arm)
                || learners.rests().isUnused(arm);
    }

    /** Whether every segment has to do without the arm, also one that has seen nothing of it. */
    public boolean isOutForAll(int arm) {
        return learners.segments().isDownForAll(arm)
                || (learners.segments().sharedEvidence() != null
                        && common().unanswered().isHung(arm));
    }

    /** The source is {@link Draws.Recipe#draw}, or a cache in front of it. */
    public Assessment assess(int draws, Function<Draws.Inputs, Draws> source) {
        return new Assessment(
                standingsAsServed(),
                new Assessment.Sampling(draws, decider().settings().seed(), source));
    }

    /** Gives the next round to this arm. */
    public Call serve(int arm, Call.Kind kind, Call.@Nullable Coin coin) {
        if (segment != null) {
            segment.own().countDecision(arm);
        }
        int load = common().unanswered().startCall(arm);
        common().countDecision(arm);
        learners.rests().noteDecision(arm);
        return new Call(
                arm,
                common().traffic().rounds(),
                segment == null ? 0 : traffic().rounds(),
                kind,
                load,
                coin);
    }

    /** For a call that has just happened without a decision. It is dated as if it were the next round's. */
    public Call observed(int arm) {
        return new Call(arm, common().traffic().rounds() + 1, traffic().rounds() + 1, Call.Kind.OBSERVED, 0, null);
    }
}
