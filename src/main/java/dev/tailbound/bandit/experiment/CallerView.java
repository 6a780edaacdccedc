package dev.tailbound.bandit.experiment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.load.LoadEffects;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.routing.Lift;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.Health;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.SharedEvidence;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Outcome;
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
        return learners.loads().loadEffects(standings());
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
        return (isOutForAll(arm) ? common() : decider()).safeguards().health(arm);
    }

    public boolean isDown(int arm) {
        return decider().safeguards().isDown(arm)
                || (sharedEvidence() != null && requireNonNull(sharedEvidence()).isDownForAll(arm));
    }

    /** Whether the arm is down, or has stopped answering while others do. */
    public boolean isOutOfOrder(int arm) {
        return isDown(arm) || givesNoAnswer(arm) || isOutForAll(arm);
    }

    /** Whether the arm hangs, refuses its calls, or has them cancelled. Its estimates show none of that. */
    public boolean givesNoAnswer(int arm) {
        return decider().safeguards().isHung(arm)
                || learners.rests().isRefusing(arm)
                || learners.rests().isUnused(arm);
    }

    /** Whether every segment has to do without the arm, also one that has seen nothing of it. */
    public boolean isOutForAll(int arm) {
        return sharedEvidence() != null
                && (requireNonNull(sharedEvidence()).isDownForAll(arm)
                        || common().safeguards().isHung(arm));
    }

    /** The source is {@link Draws.Recipe#draw}, or a cache in front of it. */
    public Assessment assess(int draws, Function<Draws.Inputs, Draws> source) {
        return new Assessment(
                standingsAsServed(),
                new Assessment.Sampling(draws, decider().settings().seed(), source));
    }

    /** Gives the next round to this arm. */
    public Call serve(int arm, boolean isRestricted, Call.@Nullable Coin coin) {
        if (segment != null) {
            segment.own().countDecision(arm);
        }
        int load = learners.loads().start(arm);
        common().countDecision(arm);
        learners.rests().noteDecision(arm);
        return new Call(
                arm,
                common().traffic().rounds(),
                segment == null ? 0 : traffic().rounds(),
                isRestricted,
                load,
                coin);
    }

    public void settle(Call call, Outcome outcome) {
        learners.rests().noteOutcome(call, outcome);
        common().countOutcome(call, outcome);
        learners.loads().end(call);
        Lift.add(common().notes(), call, outcome);
        // Losses under another tau would make the experiment look over its own.
        if (goal().budget(0).tau() == common().settings().budget().tau()) {
            common().traffic().noteRecent(outcome.values());
        }
        if (segment != null) {
            segment.own().countOutcome(call.inSegment(), outcome);
            segment.own().traffic().noteRecent(outcome.values());
        }
        new OutcomeFilter(learners, segment, call).learnFrom(outcome);
    }

    /** Takes in a call that has just happened, but belongs to no decision. */
    public void observe(int arm, Outcome outcome) {
        Call call = new Call(arm, common().traffic().rounds() + 1, traffic().rounds() + 1, false, 0, null);
        common().traffic().addImported(arm, 1);
        common().countFailure(arm, outcome);
        // Only a decision can go unused.
        if (outcome.ending() != Outcome.Ending.ABANDONED) {
            learners.rests().noteOutcome(call, outcome);
        }
        if (segment != null) {
            segment.own().traffic().addImported(arm, 1);
            segment.own().countFailure(arm, outcome);
        }
        new OutcomeFilter(learners, segment, call).observe(outcome);
    }

    /** A call that was given up early would have taken longer, by who knows how much. Only a slow one tells anything. */
    public boolean isInformative(int arm, Outcome outcome) {
        if (outcome.ending() != Outcome.Ending.ABANDONED) {
            return true;
        }
        Standings served = standingsAsServed();
        int judge = served.evidence(0).arm(arm).count() > 0 ? arm : served.best(any -> true);
        return judge >= 0
                && outcome.loss() > served.evidence(0).arm(judge).moments().mean();
    }

    /** The first failure shows that callers say so, and so that the calls before it had no error. To be called before it counts. */
    public void noteFailure(int errorMetric) {
        if (errorMetric > 0 && !hasFailures()) {
            common().updater().fillWithZeros(errorMetric);
            own().updater().fillWithZeros(errorMetric);
        }
    }

    /** Whether callers have reported any call as failed. */
    public boolean hasFailures() {
        return common().notes().mayHave(Failures.NOTE);
    }

    /** Takes back a decision that was not used. The safeguard is the one that its reply named. */
    public void cancel(Call call, @Nullable Safeguard safeguard) {
        common().cancel(call);
        learners.loads().cancel(call);
        if (segment != null) {
            segment.own().cancel(call.inSegment());
        }
        // Cancelling an over-limit decision is how a caller keeps to the limits, so it says nothing about the arm.
        if (safeguard != Safeguard.OVER_LIMIT) {
            learners.rests().noteCancellation(call);
        }
    }

    private @Nullable SharedEvidence sharedEvidence() {
        return learners.segments().sharedEvidence();
    }
}
