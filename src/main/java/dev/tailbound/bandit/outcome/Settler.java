package dev.tailbound.bandit.outcome;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.routing.Lift;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.segment.SegmentComparison;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the end of a call into the learners. Reports, timeouts, observations, rebuilds and simulations all come here.
 *
 * @param now in milliseconds, by a clock that every replica shares
 */
public record Settler(CallerView caller, long now) {
    /**
     * In order, everything that keeps a counted value out of the evidence or changes it. Each metric's value goes its own way.
     *
     * <p>Before these, the request's reader raises a failure's loss to the failureLoss and fills in the error metric, a timeout's
     * loss replaces a report that comes too late, and {@link #settle} turns a call that was abandoned early into a cancellation.
     *
     * <p>A value can also leave the evidence later. An arm's evidence restarts at an incident, a reset, a new load curve, or when its
     * restricted calls are found to differ. Held spikes go at those moments too, and when their segment is set apart.
     */
    private static final List<Consumer<ReportedCall>> FILTERS = List.of(
            // The call was refused with a retryAfter, which shows a quota and not how the arm works.
            Settler::dropRefusal,
            // Only some arms were eligible for the call, and such calls are unlike the arm's other ones.
            RestrictedCallFilter::dropIfUnlike,
            // The call's load harms this metric. The value teaches the curve instead, or is scaled to a low load.
            CrowdingFilter::dropOrScale,
            // This keeps no value out. It notes the spikes and ranks that the remaining steps go by.
            SegmentFilter::trackSpikes,
            // A segment that is alone teaches only its own learner, except during an outage for all.
            SegmentFilter::keepToOwnLearner,
            // A shared segment's spike stays out of the common evidence until we know which segments are affected.
            SegmentFilter::holdSpike,
            // Each learner adds what is left, unless the call was decided before its last incident on that arm.
            Settler::addToEvidence);

    /** Returns false for a call that was abandoned too early to tell anything. Such a call counts as cancelled. */
    public boolean settle(Call call, Outcome outcome) {
        boolean counts = outcome.ending() != Outcome.Ending.ABANDONED || isSlowerThanUsual(call.arm(), outcome);
        if (counts) {
            countAndLearn(call, outcome);
        } else if (!call.isObserved()) {
            cancel(call, null);
        }
        return counts;
    }

    /** Only a rebuild starts here, since the log has already said which calls count. */
    public void countAndLearn(Call call, Outcome outcome) {
        count(call, outcome);
        ReportedCall reported = new ReportedCall(caller, call, outcome);
        for (Consumer<ReportedCall> filter : FILTERS) {
            if (reported.values.metrics().length > 0) {
                filter.accept(reported);
            }
        }
    }

    /** Takes back a decision that was not used. The safeguard is the one that its reply named. */
    public void cancel(Call call, @Nullable Safeguard safeguard) {
        caller.common().countCancellation(call);
        if (caller.segment() != null) {
            caller.own().countCancellation(call.inSegment());
        }
        // Cancelling an over-limit decision is how a caller keeps to the limits, so it says nothing about the arm.
        if (safeguard != Safeguard.OVER_LIMIT) {
            caller.learners().rests().noteCancellation(call);
        }
    }

    /** An abandoned call would have taken longer, by an unknown amount. So it is news only if it was slow already. */
    private boolean isSlowerThanUsual(int arm, Outcome outcome) {
        Standings standings = caller.standingsAsServed();
        int reference = standings.evidence(arm, 0).count() > 0 ? arm : standings.best(any -> true);
        return reference >= 0
                && outcome.loss() > standings.evidence(reference, 0).moments().mean();
    }

    /** Counting comes first, so it takes every call whatever the filters do with its values. */
    private void count(Call call, Outcome outcome) {
        Learners learners = caller.learners();
        Learner common = caller.common();
        // The first failure shows that callers report failures, and so that the calls before it had none.
        if (outcome.failed() && !learners.hasFailures()) {
            common.fillErrorMetricWithZeros();
            caller.own().fillErrorMetricWithZeros();
        }
        learners.rests().noteOutcome(call, outcome);
        learners.quotas().noteOutcome(call.arm(), outcome, now);
        Lift.add(common.notes(), call, outcome);
        // Losses under a segment's own tau would make the experiment look over its budget.
        common.countOutcome(call, outcome, caller.hasTheTauOf(common));
        if (caller.segment() != null) {
            caller.own().countOutcome(call.inSegment(), outcome, true);
        }
    }

    private static void dropRefusal(ReportedCall reported) {
        if (reported.outcome.wasRefused()) {
            reported.dropAll();
        }
    }

    /** Afterwards, the call may show that a segment differs from the others, or that held spikes concern everyone. */
    private static void addToEvidence(ReportedCall reported) {
        CallerView caller = reported.caller;
        SegmentComparison comparison = caller.learners().segments().comparison();
        SegmentReview review = comparison == null ? null : new SegmentReview(comparison, caller, reported.arm);
        if (caller.segment() != null) {
            reported.addTo(caller.own(), reported.call.segmentRound(), reported.isKeptFromSegment);
        }
        boolean hadIncident = reported.addTo(caller.common(), reported.call.round(), reported.isKeptFromCommon);
        if (review != null) {
            review.run(hadIncident);
        }
    }
}
