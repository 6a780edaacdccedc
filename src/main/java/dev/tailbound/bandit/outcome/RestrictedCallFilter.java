package dev.tailbound.bandit.outcome;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.segment.Segments;

/** If only one arm can take the long calls, it must not look slow for that. {@link RestrictedCalls} compares the two kinds. */
final class RestrictedCallFilter {
    private RestrictedCallFilter() {}

    /** Restricted calls that are unlike the open ones are dropped. A shared segment is set apart instead, and learns from them. */
    static void dropIfUnlike(ReportedCall reported) {
        CallerView caller = reported.caller;
        Learner decider = caller.decider();
        boolean isRestricted = reported.call.isRestricted();
        if (!decider.settings().safeguards()
                || reported.call.isObserved()
                || (!isRestricted && decider.notes().find(reported.arm, RestrictedCalls.NOTE) == null)) {
            return;
        }
        RestrictedCalls kinds = decider.notes().findOrCreate(reported.arm, RestrictedCalls.NOTE);
        long round = decider.rounds();
        Segments segments = caller.learners().segments();
        if (kinds.add(isRestricted, round, reported.values)) {
            // The evidence and the curves so far mix both kinds. The evidence restarts from the open calls, this one
            // too.
            decider.restartFrom(reported.arm, kinds::ofOpenCalls);
            caller.learners().loads().reset(reported.arm);
            if (!caller.isAlone()) {
                segments.noteRestart(reported.arm, false);
            }
            reported.dropAll();
        } else if (isRestricted && kinds.areUnlike(round)) {
            if (caller.segment() != null && !caller.isAlone()) {
                requireNonNull(segments.comparison()).setApart(caller.segment());
            } else {
                kinds.noteDropped(round);
                reported.dropAll();
            }
        }
    }
}
