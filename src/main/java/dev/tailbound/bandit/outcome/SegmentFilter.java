package dev.tailbound.bandit.outcome;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.SegmentComparison;
import dev.tailbound.bandit.segment.SpikeKind;
import dev.tailbound.bandit.segment.SpikeTracker;
import dev.tailbound.bandit.segment.SpikeTracker.Spike;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Decides whose evidence a call goes into: everyone's, only its segment's, or everyone's a little later. */
final class SegmentFilter {
    /** With fewer calls from the other segments, we could not tell that an arm works for them. */
    private static final int FEWEST_OTHERS = 5;

    private SegmentFilter() {}

    /** Follows the arm's spikes across all callers, and notes how a shared call ranks in the common evidence. */
    static void trackSpikes(ReportedCall reported) {
        CallerView caller = reported.caller;
        SegmentComparison comparison = caller.learners().segments().comparison();
        if (comparison == null) {
            return;
        }
        Standings standings =
                caller.decider().standings().under(caller.common().settings().goal());
        // Segments that are alone differ in their levels anyway, so their slowdowns say nothing about the others.
        for (SpikeKind kind : caller.isAlone() ? List.of(SpikeKind.BREACH) : List.of(SpikeKind.values())) {
            SpikeTracker spikes = comparison.arm(reported.arm).spikes(kind);
            spikeIn(reported, kind, standings).ifPresentOrElse(spikes::addToRun, spikes::endRun);
        }
        if (!caller.isAlone()) {
            comparison.tally(caller.segment(), reported.arm, reported.values);
        }
    }

    /** During an outage for all, the common learner follows the arm, and the segment keeps what it knew of the healthy arm. */
    static void keepToOwnLearner(ReportedCall reported) {
        CallerView caller = reported.caller;
        if (caller.isAlone()) {
            Standings own = caller.own().standings();
            boolean isInCommonOutage = caller.learners().segments().isDownForAll(reported.arm)
                    && own.under(caller.common().settings().goal()).isWithinBudget(reported.arm);
            reported.isKeptFromCommon = !isInCommonOutage;
            reported.isKeptFromSegment =
                    isInCommonOutage && spikeIn(reported, SpikeKind.BREACH, own).isPresent();
        }
    }

    /** A breach is not held for an arm that is not proven, since breaches are how its tail is found. */
    static void holdSpike(ReportedCall reported) {
        Segment segment = reported.caller.segment();
        if (segment == null || segment.isAlone()) {
            return;
        }
        SegmentComparison comparison =
                requireNonNull(reported.caller.learners().segments().comparison());
        Standings standings = reported.caller.standings();
        for (SpikeKind kind : SpikeKind.values()) {
            SpikeTracker spikes = comparison.arm(reported.arm).spikes(kind);
            Optional<Spike> spike = spikeIn(reported, kind, standings);
            if (spike.isEmpty()) {
                spikes.noteOrdinaryCall(segment.name());
            } else if (!spikes.isWidespread()
                    && comparison.lossesOfOthers(segment, reported.arm) >= FEWEST_OTHERS
                    && (kind == SpikeKind.SLOWDOWN || standings.isProven(reported.arm))) {
                spikes.held().add(spike.get());
                reported.isKeptFromCommon = true;
            }
        }
    }

    /** Empty if the call is no spike of this kind by these standings. Without safeguards, no call is one. */
    private static Optional<Spike> spikeIn(ReportedCall reported, SpikeKind kind, Standings standings) {
        boolean looks = reported.caller.common().settings().safeguards();
        OptionalDouble surprise =
                looks ? kind.surprise(standings, reported.arm, reported.values) : OptionalDouble.empty();
        if (surprise.isEmpty()) {
            return Optional.empty();
        }
        Segment segment = reported.caller.segment();
        String name = segment == null ? "" : segment.name();
        return Optional.of(new Spike(name, reported.call.round(), surprise.getAsDouble(), false, reported.values));
    }
}
