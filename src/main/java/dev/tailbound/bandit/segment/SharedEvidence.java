package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Stored;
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
final class SharedEvidence {
    /** Fewer calls by the others could not show that an arm works for them. */
    private static final int FEWEST_OTHERS = 5;

    private static final int LOSSES_PER_WAITING_SEGMENT = 200;
    private static final int MOST_WAITING_SEGMENTS = 8;

    private final Learner common;
    private final SharedArm[] arms;
    private final SegmentComparison likeness;

    /** Whether the call in hand has led to an incident in the common evidence. */
    private boolean hasRestarted;

    /** An arm with nothing stored starts from its evidence. */
    SharedEvidence(Learner common, IntFunction<byte @Nullable []> stored) {
        this.common = common;
        this.arms = new SharedArm[common.knowledge().arms()];
        this.likeness = new SegmentComparison(common, arms);
        int metrics = common.metrics().size();
        for (int arm = 0; arm < arms.length; arm++) {
            byte[] bytes = stored.apply(arm);
            arms[arm] = bytes == null ? new SharedArm(metrics) : SharedArm.read(ByteBuffer.wrap(bytes), metrics);
            if (bytes == null) {
                likeness.tally(arm, common.metrics());
            }
        }
    }

    SegmentComparison likeness() {
        return likeness;
    }

    byte[] toBytes(int arm) {
        return Stored.bytes(1024, arms[arm]::write);
    }

    void catchUp(Segment segment) {
        for (int arm = 0; arm < arms.length; arm++) {
            segment.catchUp(arm, arms[arm].tallies());
        }
    }

    boolean isDownForAll(int arm) {
        return arms[arm].isDownForAll() && common.safeguards().isDown(arm);
    }

    /** The values have been counted by the common learner, and by the segment's. Those of no segment teach everyone. */
    void takeIn(@Nullable Segment segment, Call call, double[] values) {
        hasRestarted = false;
        boolean isAlone = segment != null && segment.isAlone();
        @Nullable Profile[] before = common.standings().profiles(call.arm());
        witness(segment, call, values);
        if (segment == null) {
            likeness.tally(null, call.arm(), values);
            hasRestarted |= common.intake().takeIn(call.arm(), call.round(), values);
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
    void restart(int arm, boolean byReset) {
        arms[arm].tallies().restart(byReset);
        arms[arm].removeHeld(any -> true);
        arms[arm].suspects(SpikeKind.SLOWDOWN).forgetRun();
        arms[arm].markDownForAll(isDownForAll(arm));
        likeness.tally(arm, common.metrics());
    }

    void forget(String segment) {
        Stream.of(arms).forEach(arm -> arm.removeHeld(spike -> spike.segment().equals(segment)));
    }

    /** Segments that are alone differ in their levels anyway, so they witness only breaches. */
    private void witness(@Nullable Segment segment, Call call, double[] values) {
        boolean isAlone = segment != null && segment.isAlone();
        Standings judge = (segment != null && isAlone ? segment.own() : common)
                .standings()
                .under(common.terms().goal());
        for (SpikeKind symptom : isAlone ? List.of(SpikeKind.BREACH) : List.of(SpikeKind.values())) {
            SpikeTracker suspects = arms[call.arm()].suspects(symptom);
            spike(symptom, segment, judge, call, values).ifPresentOrElse(suspects::witness, suspects::forgetRun);
        }
    }

    /** During an outage for all, the common learner watches the arm, and the segment keeps what it knew of it. */
    private void takeInAlone(Segment segment, Call call, double[] values) {
        int arm = call.arm();
        Standings own = segment.own().standings();
        boolean isWatchedInCommon =
                isDownForAll(arm) && own.under(common.terms().goal()).isWithinBudget(arm);
        if (isWatchedInCommon
                && spike(SpikeKind.BREACH, segment, own, call, values).isPresent()) {
            segment.own().intake().setAside(arm, values);
        } else {
            segment.own().intake().takeIn(arm, call.segmentRound(), values);
        }
        if (isWatchedInCommon) {
            hasRestarted |= common.intake().takeIn(arm, call.round(), values);
        } else {
            common.intake().setAside(arm, values);
        }
    }

    /** Breaches on an arm that is not proven count at once, since they are how its tail is found. */
    private void takeInShared(Segment segment, Call call, double[] values) {
        int arm = call.arm();
        Standings shared = common.standings().under(segment.goal());
        likeness.tally(segment, arm, values);
        segment.own().intake().takeIn(arm, call.segmentRound(), values);
        boolean waits = false;
        for (SpikeKind symptom : SpikeKind.values()) {
            SpikeTracker suspects = arms[arm].suspects(symptom);
            Optional<SpikeTracker.Spike> spike = spike(symptom, segment, shared, call, values);
            if (spike.isEmpty()) {
                suspects.noteOrdinary(segment.name());
            } else if (!suspects.isWidespread()
                    && likeness.others(segment, arm) >= FEWEST_OTHERS
                    && (symptom == SpikeKind.SLOWDOWN || shared.isProven(arm))) {
                suspects.hold(spike.get());
                waits = true;
            }
        }
        if (waits) {
            common.intake().setAside(arm, values);
        } else {
            hasRestarted |= common.intake().takeIn(arm, call.round(), values);
        }
    }

    /** Returns whether anything is. A slowdown for all is left to the common learner's own safeguards. */
    private boolean actOnWhatIsWidespread(int arm, @Nullable Profile[] before) {
        SpikeTracker breaches = arms[arm].suspects(SpikeKind.BREACH);
        if (breaches.isWidespread() && !isDownForAll(arm)) {
            hasRestarted |= common.intake().fallTo(arm, breaches.run(), before);
            breaches.forgetRun();
            arms[arm].markDownForAll(common.safeguards().isDown(arm));
            return true;
        }
        SpikeTracker slowdowns = arms[arm].suspects(SpikeKind.SLOWDOWN);
        if (slowdowns.isWidespread()) {
            share(arm, slowdowns.remove(any -> true));
        }
        return slowdowns.isWidespread();
    }

    private void judge(Segment segment, int arm) {
        SpikeTracker breaches = arms[arm].suspects(SpikeKind.BREACH);
        SpikeTracker slowdowns = arms[arm].suspects(SpikeKind.SLOWDOWN);
        List<double[]> outage = breaches.changeOf(segment.name());
        boolean isUndecided = breaches.hasStreak(segment.name()) || slowdowns.hasStreak(segment.name());
        if (!outage.isEmpty()) {
            likeness.setApartForOutage(segment, arm, outage);
        } else if (!slowdowns.changeOf(segment.name()).isEmpty()
                || (!isUndecided && likeness.apart(segment, arm) > 1)) {
            likeness.setApart(segment);
        }
        int waiting = (int) Math.min(
                MOST_WAITING_SEGMENTS, 1 + common.knowledge().rememberedLosses(arm) / LOSSES_PER_WAITING_SEGMENT);
        boolean dominates =
                likeness.others(segment, arm) < segment.tallies(arm).of(0).count() / 4;
        share(arm, breaches.release(waiting, name -> !(dominates && name.equals(segment.name()))));
        share(arm, slowdowns.release(waiting, name -> false));
    }

    private void share(int arm, List<SpikeTracker.Spike> spikes) {
        spikes.forEach(spike -> hasRestarted |= common.intake().reconsider(arm, spike.round(), spike.values()));
    }

    /** Empty for a call without the symptom, and without safeguards. */
    private Optional<SpikeTracker.Spike> spike(
            SpikeKind symptom, @Nullable Segment segment, Standings judge, Call call, double[] values) {
        OptionalDouble surprise =
                common.terms().safeguards() ? symptom.surprise(judge, call.arm(), values) : OptionalDouble.empty();
        return surprise.isEmpty()
                ? Optional.empty()
                : Optional.of(new SpikeTracker.Spike(
                        segment == null ? "" : segment.name(), call.round(), surprise.getAsDouble(), false, values));
    }
}
