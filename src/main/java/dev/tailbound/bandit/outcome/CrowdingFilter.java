package dev.tailbound.bandit.outcome;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.load.LatestCalls;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.traffic.Call;
import java.util.OptionalDouble;

/** The evidence describes an arm that has room. What load does to the arm is kept in its curves. */
final class CrowdingFilter {
    /** A segment's mean near 0 must not blow its values up without bound. */
    private static final double GREATEST_SCALE = 1000;

    /** More evidence than this is hardly spoiled by one overload, and is too good to give up for a curve that may be false. */
    private static final int YOUNG_EVIDENCE = 500;

    private CrowdingFilter() {}

    /** Every call teaches the arm's curves. A value is then dropped if its curve says that the call's load was harmful. */
    static void dropOrScale(ReportedCall reported) {
        if (reported.call.isObserved() || !reported.caller.common().settings().safeguards()) {
            return;
        }
        CallerView caller = reported.caller;
        Learners learners = caller.learners();
        Call call = reported.call;
        boolean hasAppeared =
                learners.loads().learn(call, caller.isAlone() ? onTheCommonScale(reported) : reported.values);
        if (!learners.loads().hasCurve(call.arm())) {
            return;
        }
        Learner decider = caller.decider();
        long decidedIn = caller.isAlone() ? call.segmentRound() : call.round();
        decider.notes().findOrCreate(call.arm(), LatestCalls.NOTE).add(decidedIn, decider.rounds(), reported.values);
        if (hasAppeared
                && (isSpoiled(caller.common(), call.arm()) || decider.watches().isDown(call.arm()))) {
            // The evidence restarts from the curve's low end, which has already had its chance to take this call.
            reported.dropAll();
            learners.restartAtLowLoad(call.arm());
            return;
        }
        // A segment that is alone may meet the arm only when it is crowded, and must still learn about it.
        boolean needsTheValues = caller.isAlone() && !decider.standings().isProven(call.arm());
        for (int metric : reported.values.metrics()) {
            OptionalDouble rise = learners.loads().rise(call, metric);
            if (rise.isPresent() && needsTheValues) {
                reported.values = reported.values.with(metric, withoutRise(reported, metric, rise.getAsDouble()));
            } else if (rise.isPresent()) {
                reported.drop(metric);
            }
        }
    }

    /** Whether the crowded calls that came before the curve still sway the learner's view of the arm. */
    private static boolean isSpoiled(Learner learner, int arm) {
        return learner.watches().isDown(arm)
                || learner.watches().needsFollowUp(arm)
                || learner.evidence(arm, 0).weight() < YOUNG_EVIDENCE;
    }

    /** The rise is taken off in proportion where it can be, since the segment's values may be far smaller than the common rise. */
    private static double withoutRise(ReportedCall reported, int metric, double rise) {
        double value = reported.values.get(metric);
        Learner common = reported.caller.common();
        double usual = common.evidence(reported.arm, metric).moments().mean();
        return usual >= 0 && value >= 0 && rise > 0 ? value * (usual / (usual + rise)) : value - rise;
    }

    /** All segments share the curves. A segment whose calls are long and come in bursts must not look like load, nor must its outage. */
    private static Values onTheCommonScale(ReportedCall reported) {
        Learner ofSegment = reported.caller.own();
        Values scaled = reported.values;
        for (int metric : scaled.metrics()) {
            Profile own = ofSegment.standings().of(reported.arm, metric);
            Profile all = reported.caller.common().standings().of(reported.arm, metric);
            OutageHistory history = ofSegment.watches().outages(reported.arm, metric);
            boolean isSpike = scaled.get(metric) > ofSegment.standings().tailLine(reported.arm, metric);
            boolean isPartOfAnIncident =
                    history.predatesChange(reported.call.segmentRound()) || (history.isDown() && isSpike);
            // No scale turns this segment's failures into those of callers who have had none.
            boolean hasNoScale = own != null && all != null && own.mean() > 0 && all.mean() == 0;
            if (isPartOfAnIncident || hasNoScale) {
                scaled = scaled.without(metric);
            } else if (own != null && all != null && own.mean() > 0 && all.mean() > 0) {
                double scale = Math.max(1 / GREATEST_SCALE, Math.min(GREATEST_SCALE, all.mean() / own.mean()));
                scaled = scaled.with(metric, scaled.get(metric) * scale);
            }
        }
        return scaled;
    }
}
