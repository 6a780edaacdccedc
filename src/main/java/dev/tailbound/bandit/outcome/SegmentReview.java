package dev.tailbound.bandit.outcome;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.SegmentComparison;
import dev.tailbound.bandit.segment.SpikeKind;
import dev.tailbound.bandit.segment.SpikeTracker;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Acts on what one call has shown about the segments: an outage for all, a segment that differs, or spikes that were ordinary. */
final class SegmentReview {
    /** Held spikes are missing from the arm's tail. The more evidence it has, the more can be missing without flattering it. */
    private static final int LOSSES_PER_WAITING_SEGMENT = 200;

    private static final int MOST_WAITING_SEGMENTS = 8;

    private final SegmentComparison comparison;
    private final CallerView caller;
    private final int arm;
    private final SpikeTracker breaches;
    private final SpikeTracker slowdowns;
    private final @Nullable Profile[] figuresBefore;

    /** Whether the call has led to an incident in the common evidence. */
    private boolean hadIncident;

    /** To be made before the common evidence has the call. */
    SegmentReview(SegmentComparison comparison, CallerView caller, int arm) {
        this.comparison = comparison;
        this.caller = caller;
        this.arm = arm;
        this.breaches = comparison.arm(arm).spikes(SpikeKind.BREACH);
        this.slowdowns = comparison.arm(arm).spikes(SpikeKind.SLOWDOWN);
        this.figuresBefore = caller.common().standings().profiles(arm);
    }

    void run(boolean hadIncidentWhenAdded) {
        hadIncident = hadIncidentWhenAdded;
        if (breaches.isWidespread() && !comparison.isDownForAll(arm)) {
            hadIncident |= monitorOf(caller.common()).declareOutage(breaches.valuesOfRun(), figuresBefore);
            breaches.endRun();
            comparison.arm(arm).markDownForAll(caller.common().watches().isDown(arm));
        } else if (slowdowns.isWidespread()) {
            // The common learner's own safeguards will find the slowdown in these calls.
            addToCommon(slowdowns.removeHeld(any -> true));
        } else if (!hadIncident && caller.segment() != null && !caller.isAlone()) {
            setApartIfDifferent(caller.segment());
            releaseOrdinarySpikes(caller.segment());
        }
        if (hadIncident) {
            comparison.restart(arm, false);
        }
    }

    private void setApartIfDifferent(Segment segment) {
        List<Values> outage = breaches.changeOf(segment.name());
        boolean mayBeChanging = breaches.hasStreak(segment.name()) || slowdowns.hasStreak(segment.name());
        if (!outage.isEmpty()) {
            comparison.setApart(segment);
            monitorOf(segment.own())
                    .declareOutage(outage, caller.common().standings().profiles(arm));
        } else if (!slowdowns.changeOf(segment.name()).isEmpty()
                || (!mayBeChanging && comparison.difference(segment, arm) > 1)) {
            comparison.setApart(segment);
        }
    }

    /** A segment that makes most of the arm's calls has too few others to be told apart from, so its breaches do not wait. */
    private void releaseOrdinarySpikes(Segment segment) {
        int mostWaiting = (int) Math.min(
                MOST_WAITING_SEGMENTS, 1 + caller.common().losses().rememberedLosses(arm) / LOSSES_PER_WAITING_SEGMENT);
        boolean dominates = comparison.lossesOfOthers(segment, arm)
                < segment.tallies(arm).of(0).count() / 4;
        addToCommon(breaches.release(mostWaiting, name -> !(dominates && name.equals(segment.name()))));
        addToCommon(slowdowns.release(mostWaiting, name -> false));
    }

    private void addToCommon(List<SpikeTracker.Spike> spikes) {
        for (SpikeTracker.Spike spike : spikes) {
            Arrays.stream(spike.values().metrics())
                    .forEach(metric -> caller.common().metrics().get(metric).undoDrop(arm));
            hadIncident |= monitorOf(caller.common()).add(spike.round(), spike.values());
        }
    }

    private IncidentMonitor monitorOf(Learner learner) {
        return new IncidentMonitor(caller.learners(), learner, arm);
    }
}
