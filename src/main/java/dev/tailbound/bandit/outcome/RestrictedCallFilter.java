package dev.tailbound.bandit.outcome;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.segment.Segments;

/** If only one arm can take the long calls, it must not look slow for that. {@link RestrictedCalls} has the comparison. */
final class RestrictedCallFilter {
    private RestrictedCallFilter() {}

    /** Restricted calls that are unlike the open ones count only in a segment that is alone. A shared segment is set apart for them. */
    static void dropIfUnlike(ReportedCall reported) {
        CallerView caller = reported.caller;
        Learner decider = caller.decider();
        boolean isRestricted = reported.call.isRestricted();
        if (!decider.settings().safeguards()
                || reported.call.isObserved()
                || (!isRestricted && decider.notes().find(reported.arm, RestrictedCalls.NOTE) == null)) {
            return;
        }
        RestrictedCalls comparison = decider.notes().open(reported.arm, RestrictedCalls.NOTE);
        long round = decider.rounds();
        Segments segments = caller.learners().segments();
        if (comparison.add(isRestricted, round, reported.values)) {
            // The evidence so far is a mixture of both kinds. It restarts from the open calls, and this call is among
            // them.
            decider.restartFrom(reported.arm, comparison::ofOpenCalls);
            if (!caller.isAlone()) {
                segments.noteRestart(reported.arm, false);
            }
            reported.dropAll();
        } else if (isRestricted && comparison.areUnlike(round)) {
            if (caller.segment() != null && !caller.isAlone()) {
                requireNonNull(segments.sharedEvidence()).setApart(caller.segment());
            } else {
                comparison.noteSetAside(round);
                reported.dropAll();
            }
        }
    }
}
