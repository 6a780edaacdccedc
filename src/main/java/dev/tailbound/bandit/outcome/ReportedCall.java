package dev.tailbound.bandit.outcome;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.Arrays;

/** One counted call on its way through the filters, each of which may narrow it. */
final class ReportedCall {
    final CallerView caller;
    final Call call;
    final int arm;
    final Outcome outcome;

    /** The values that are still on their way to the evidence. */
    Values values;

    /** Whether they are kept from the common learner, and from the segment's. */
    boolean isKeptFromCommon;

    boolean isKeptFromSegment;

    ReportedCall(CallerView caller, Call call, Outcome outcome) {
        this.caller = caller;
        this.call = call;
        this.arm = call.arm();
        this.outcome = outcome;
        this.values = outcome.values();
    }

    /** Filters must remove a value this way, since the stored count of losses includes the dropped ones. */
    void drop(int metric) {
        caller.common().drop(arm, metric);
        if (caller.segment() != null) {
            caller.own().drop(arm, metric);
        }
        values = values.without(metric);
    }

    void dropAll() {
        Arrays.stream(values.metrics()).forEach(this::drop);
    }

    /** The round is in that learner's own numbering. Returns whether the values led to an incident. */
    boolean addTo(Learner learner, long round, boolean isKeptOut) {
        if (isKeptOut) {
            Arrays.stream(values.metrics()).forEach(metric -> learner.drop(arm, metric));
        }
        return !isKeptOut && new IncidentMonitor(caller.learners(), learner, arm).add(round, values);
    }
}
