package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Call;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whom a segment's call teaches: everyone, the segment alone, or no one just yet. */
public final class SharedEvidence {
    /** Fewer calls by the others could not show that an arm works for them. */
    private static final int FEWEST_OTHERS = 5;

    private static final int LOSSES_PER_WAITING_SEGMENT = 200;
    private static final int MOST_WAITING_SEGMENTS = 8;

    private final Learner common;
    private final SharedArm[] arms;
    private final SegmentComparison comparison;

    /** Whether the call in hand has led to an incident in the common evidence. */
    private boolean hasRestarted;

    /** An arm with nothing stored starts from its evidence. */
    SharedEvidence(Learner common, IntFunction<byte @Nullable []> stored) {
        this.common = common;
        this.arms = new SharedArm[common.losses().arms()];
        this.comparison = new SegmentComparison(common, arms);
        int metrics = common.metrics().size();
        for (int arm = 0; arm < arms.length; arm++) {
            byte[] bytes = stored.apply(arm);
            arms[arm] = bytes == null ? new SharedArm(metrics) : SharedArm.read(ByteBuffer.wrap(bytes), metrics);
            if (bytes == null) {
                comparison.tally(arm, common.metrics());
            }
        }
    }

    public SegmentComparison comparison() {
        return comparison;
    }

    byte[] toBytes(int arm) {
        return Stored.bytes(1024, arms[arm]::write);
    }

    void catchUp(Segment segment) {
        for (int arm = 0; arm < arms.length; arm++) {
            segment.catchUp(arm, arms[arm].tallies());
        }
    }

    public boolean isDownForAll(int arm) {
        return arms[arm].isDownForAll() && common.safeguards().isDown(arm);
    }

    /** The values have been counted by the common learner, and by the segment's. Those of no segment teach everyone. */
    public void takeIn(@Nullable Segment segment, Call call, Values values) {
        hasRestarted = false;
        boolean isAlone = segment != null && segment.isAlone();
        @Nullable Profile[] before = common.standings().profiles(call.arm());
        witness(segment, call, values);
        if (segment == null) {
            comparison.tally(null, call.arm(), values);
            hasRestarted |= common.updater().takeIn(call.arm(), call.round(), values);
        } else if (isAlone) {
            takeInAlone(segment, call, values);
        } else {
            takeInShared(segment, call, values);
        }
        if (!actOnWhatIsWidespread(call.arm(), before) && !hasRestarted && segment != null && !isAlone) {
            judge(segment, call.arm());
        }
        if (hasRestarted) {
            restart(call.arm(), false);
        }
    }

    /** To be called when the common evidence has restarted. */
    public void restart(int arm, boolean byReset) {
        arms[arm].tallies().restart(byReset);
        arms[arm].removeHeld(any -> true);
        arms[arm].tracker(SpikeKind.SLOWDOWN).forgetRun();
        arms[arm].markDownForAll(isDownForAll(arm));
        comparison.tally(arm, common.metrics());
    }

    void forget(String segment) {
        Stream.of(arms).forEach(arm -> arm.removeHeld(spike -> spike.segment().equals(segment)));
    }

    /** Segments that are alone differ in their levels anyway, so they witness only breaches. */
    private void witness(@Nullable Segment segment, Call call, Values values) {
        boolean isAlone = segment != null && segment.isAlone();
        Standings judge = (segment != null && isAlone ? segment.own() : common)
                .standings()
                .under(common.settings().goal());
        for (SpikeKind kind : isAlone ? List.of(SpikeKind.BREACH) : List.of(SpikeKind.values())) {
            SpikeTracker tracker = arms[call.arm()].tracker(kind);
            spike(kind, segment, judge, call, values).ifPresentOrElse(tracker::witness, tracker::forgetRun);
        }
    }

    /** During an outage for all, the common learner watches the arm, and the segment keeps what it knew of it. */
    private void takeInAlone(Segment segment, Call call, Values values) {
        int arm = call.arm();
        Standings own = segment.own().standings();
        boolean isWatchedInCommon =
                isDownForAll(arm) && own.under(common.settings().goal()).isWithinBudget(arm);
        if (isWatchedInCommon
                && spike(SpikeKind.BREACH, segment, own, call, values).isPresent()) {
            segment.own().updater().setAside(arm, values);
        } else {
            segment.own().updater().takeIn(arm, call.segmentRound(), values);
        }
        if (isWatchedInCommon) {
            hasRestarted |= common.updater().takeIn(arm, call.round(), values);
        } else {
            common.updater().setAside(arm, values);
        }
    }

    /** Breaches on an arm that is not proven count at once, since they are how its tail is found. */
    private void takeInShared(Segment segment, Call call, Values values) {
        int arm = call.arm();
        Standings shared = common.standings().under(segment.goal());
        comparison.tally(segment, arm, values);
        segment.own().updater().takeIn(arm, call.segmentRound(), values);
        boolean waits = false;
        for (SpikeKind kind : SpikeKind.values()) {
            SpikeTracker tracker = arms[arm].tracker(kind);
            Optional<SpikeTracker.Spike> spike = spike(kind, segment, shared, call, values);
            if (spike.isEmpty()) {
                tracker.noteOrdinary(segment.name());
            } else if (!tracker.isWidespread()
                    && comparison.others(segment, arm) >= FEWEST_OTHERS
                    && (kind == SpikeKind.SLOWDOWN || shared.isProven(arm))) {
                tracker.hold(spike.get());
                waits = true;
            }
        }
        if (waits) {
            common.updater().setAside(arm, values);
        } else {
            hasRestarted |= common.updater().takeIn(arm, call.round(), values);
        }
    }

    /** Returns whether anything is. A slowdown for all is left to the common learner's own safeguards. */
    private boolean actOnWhatIsWidespread(int arm, @Nullable Profile[] before) {
        SpikeTracker breaches = arms[arm].tracker(SpikeKind.BREACH);
        if (breaches.isWidespread() && !isDownForAll(arm)) {
            hasRestarted |= common.updater().declareOutage(arm, breaches.run(), before);
            breaches.forgetRun();
            arms[arm].markDownForAll(common.safeguards().isDown(arm));
            return true;
        }
        SpikeTracker slowdowns = arms[arm].tracker(SpikeKind.SLOWDOWN);
        if (slowdowns.isWidespread()) {
            share(arm, slowdowns.remove(any -> true));
        }
        return slowdowns.isWidespread();
    }

    private void judge(Segment segment, int arm) {
        SpikeTracker breaches = arms[arm].tracker(SpikeKind.BREACH);
        SpikeTracker slowdowns = arms[arm].tracker(SpikeKind.SLOWDOWN);
        List<Values> outage = breaches.changeOf(segment.name());
        boolean isUndecided = breaches.hasStreak(segment.name()) || slowdowns.hasStreak(segment.name());
        if (!outage.isEmpty()) {
            comparison.setApartForOutage(segment, arm, outage);
        } else if (!slowdowns.changeOf(segment.name()).isEmpty()
                || (!isUndecided && comparison.apart(segment, arm) > 1)) {
            comparison.setApart(segment);
        }
        int waiting = (int)
                Math.min(MOST_WAITING_SEGMENTS, 1 + common.losses().rememberedLosses(arm) / LOSSES_PER_WAITING_SEGMENT);
        boolean dominates =
                comparison.others(segment, arm) < segment.tallies(arm).of(0).count() / 4;
        share(arm, breaches.release(waiting, name -> !(dominates && name.equals(segment.name()))));
        share(arm, slowdowns.release(waiting, name -> false));
    }

    private void share(int arm, List<SpikeTracker.Spike> spikes) {
        spikes.forEach(spike -> hasRestarted |= common.updater().reconsider(arm, spike.round(), spike.values()));
    }

    /** Empty for a call without the symptom, and without safeguards. */
    private Optional<SpikeTracker.Spike> spike(
            SpikeKind kind, @Nullable Segment segment, Standings judge, Call call, Values values) {
        OptionalDouble surprise =
                common.settings().safeguards() ? kind.surprise(judge, call.arm(), values) : OptionalDouble.empty();
        return surprise.isEmpty()
                ? Optional.empty()
                : Optional.of(new SpikeTracker.Spike(
                        segment == null ? "" : segment.name(), call.round(), surprise.getAsDouble(), false, values));
    }
}
