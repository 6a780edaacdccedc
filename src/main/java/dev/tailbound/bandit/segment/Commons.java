package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides whom a segment's call teaches: everyone, the segment alone, or no one just yet. */
final class Commons {
    /** Fewer calls by the others could not show that an arm works for them. */
    private static final int FEWEST_OTHERS = 20;

    private static final int LOSSES_PER_WAITING_SEGMENT = 200;
    private static final int MOST_WAITING_SEGMENTS = 8;

    /** What a segment takes along of an arm that is over budget for the others; and of every arm, if it left over one outage. */
    private static final int BORROWED_WARNING = 4;

    private static final int BORROWED_IN_AN_OUTAGE = 100;

    private final Learner common;
    private final CommonArm[] arms;
    private final int metrics;

    /** An arm with nothing stored starts from its evidence. */
    Commons(Learner common, IntFunction<byte @Nullable []> stored) {
        this.common = common;
        this.metrics = common.metrics().size();
        this.arms = new CommonArm[common.knowledge().arms()];
        for (int arm = 0; arm < arms.length; arm++) {
            byte[] bytes = stored.apply(arm);
            arms[arm] = bytes == null ? new CommonArm(metrics) : CommonArm.read(ByteBuffer.wrap(bytes), metrics);
            if (bytes == null) {
                tally(arm, common.metrics());
            }
        }
    }

    byte[] toBytes(int arm) {
        return Stored.bytes(256, arms[arm]::write);
    }

    void catchUp(Segment segment) {
        for (int arm = 0; arm < arms.length; arm++) {
            segment.catchUp(arm, arms[arm].tallies);
        }
    }

    boolean isDownForAll(int arm) {
        return arms[arm].isDownForAll() && common.isDown(arm);
    }

    /** Takes values that both learners have counted. A call with no segment teaches everyone. */
    void takeIn(@Nullable Segment segment, int arm, long round, long ownRound, double[] values) {
        int incidents = common.incidents().size();
        boolean isAlone = segment != null && segment.isAlone();
        @Nullable Profile[] before = common.standings().profiles(arm);
        String name = segment == null ? "" : segment.name();
        Suspects.Spike spike = spike(
                name,
                (segment != null && isAlone ? segment.own() : common)
                        .standings()
                        .under(common.terms().goal()),
                arm,
                round,
                values);
        if (segment == null) {
            tally(null, arm, values);
            common.takeIn(arm, round, values);
        } else if (isAlone) {
            takeInAlone(segment, arm, round, ownRound, values);
        } else {
            takeInShared(segment, arm, round, ownRound, values);
        }
        if (spike == null) {
            arms[arm].suspects.forgetRun();
        } else {
            witness(arm, spike, before);
        }
        if (common.incidents().size() == incidents && segment != null && !isAlone) {
            judge(segment, arm);
        }
        if (common.incidents().size() > incidents) {
            restart(arm, false);
        }
    }

    /** To be called when the common evidence has restarted. */
    void restart(int arm, boolean byReset) {
        arms[arm].tallies.restart(byReset);
        arms[arm].suspects.remove(spike -> true);
        arms[arm].markDownForAll(isDownForAll(arm));
        tally(arm, common.metrics());
    }

    /** Counts evidence that has no segment, or whose segments {@link #rank} adds. */
    void tally(int arm, List<Knowledge> evidence) {
        for (int metric = 0; metric < metrics; metric++) {
            arms[arm].tallies.add(
                    metric,
                    Tally.of(evidence.get(metric).arm(arm), common.standings().tailLine(arm, metric)));
        }
    }

    /** Places a shared segment's history, which the common evidence and its tallies already hold. */
    void rank(Segment segment, List<Knowledge> history) {
        for (int metric = 0; metric < metrics; metric++) {
            for (int arm = 0; arm < history.get(metric).arms(); arm++) {
                double[] values = history.get(metric).arm(arm).summary().means();
                double[] weights = history.get(metric).arm(arm).summary().weights();
                for (int i = 0; i < values.length; i++) {
                    Tally placed = place(arm, metric, values[i], weights[i]);
                    segment.tallies(arm).add(metric, placed);
                    arms[arm].tallies.add(metric, new Tally(0, placed.ranks(), 0));
                }
            }
        }
    }

    /** Above 1, the segment differs from the others on some arm. */
    double apart(Segment segment) {
        return IntStream.range(0, arms.length)
                .mapToDouble(arm -> segment.tallies(arm).apart(arms[arm].tallies))
                .max()
                .orElseThrow();
    }

    /** For a segment whose losses differ. Of the common evidence it keeps only which arms to be wary of. */
    void separate(Segment segment) {
        Standings shared = common.standings().under(segment.goal());
        separate(
                segment,
                arm -> shared.isWithinBudget(arm)
                        ? 0
                        : BORROWED_WARNING
                                - (int) Math.min(
                                        BORROWED_WARNING,
                                        segment.own().knowledge().arm(arm).count()));
    }

    private void separate(Segment segment, IntUnaryOperator borrowedOfArm) {
        for (int arm = 0; arm < arms.length; arm++) {
            List<double[]> neverShared =
                    arms[arm].suspects.remove(spike -> spike.segment().equals(segment.name())).stream()
                            .map(Suspects.Spike::values)
                            .toList();
            takeBackSpikes(segment, arm, neverShared);
            arms[arm].tallies.remove(segment.tallies(arm));
        }
        segment.goAlone(common, borrowedOfArm);
        common.markAllChanged();
    }

    /** A worse tail than the others' must not go on counting against their arm. */
    private void takeBackSpikes(Segment segment, int arm, List<double[]> neverShared) {
        for (int metric = 0; metric < metrics; metric++) {
            Tally own = segment.tallies(arm).of(metric);
            Tally others = arms[arm].tallies.of(metric).minus(own);
            if (own.tailApart(others) > 0.5 && own.spikes() * others.count() > others.spikes() * own.count()) {
                Evidence spikes = segment.own()
                        .metrics()
                        .get(metric)
                        .arm(arm)
                        .above(common.standings().tailLine(arm, metric))
                        .without(Evidence.ofMetric(neverShared, metric));
                Evidence rest = common.metrics().get(metric).arm(arm).without(spikes);
                if (spikes.count() > 0 && rest.count() >= FEWEST_OTHERS) {
                    common.keepOnly(arm, metric, rest);
                }
            }
        }
    }

    /** During an outage for all, the common learner watches the arm, and the segment keeps what it knew of it. */
    private void takeInAlone(Segment segment, int arm, long round, long ownRound, double[] values) {
        Standings own = segment.own().standings();
        boolean isWatchedInCommon =
                isDownForAll(arm) && own.under(common.terms().goal()).isWithinBudget(arm);
        if (isWatchedInCommon && isSpike(own, arm, values)) {
            segment.own().setAside(arm, values);
        } else {
            segment.own().takeIn(arm, ownRound, values);
        }
        if (isWatchedInCommon) {
            common.takeIn(arm, round, values);
        } else {
            common.setAside(arm, values);
        }
    }

    private void takeInShared(Segment segment, int arm, long round, long ownRound, double[] values) {
        Standings shared = common.standings().under(segment.goal());
        Suspects.Spike spike = spike(segment.name(), shared, arm, round, values);
        tally(segment, arm, values);
        segment.own().takeIn(arm, ownRound, values);
        if (spike != null && shared.isProven(arm) && othersOf(segment.tallies(arm), arm) >= FEWEST_OTHERS) {
            common.setAside(arm, values);
            arms[arm].suspects.hold(spike);
        } else {
            common.takeIn(arm, round, values);
        }
        if (spike == null) {
            arms[arm].suspects.noteOrdinary(segment.name());
        }
    }

    private void judge(Segment segment, int arm) {
        List<double[]> outage = arms[arm].suspects.outageOf(segment.name());
        if (!outage.isEmpty()) {
            separate(segment, any -> BORROWED_IN_AN_OUTAGE);
            segment.own().fallTo(arm, outage, common.standings().profiles(arm));
        } else if (arms[arm].suspects.streakOf(segment.name()).isEmpty()
                && segment.tallies(arm).apart(arms[arm].tallies) > 1) {
            separate(segment);
        }
        int waiting = (int) Math.min(
                MOST_WAITING_SEGMENTS, 1 + common.knowledge().rememberedLosses(arm) / LOSSES_PER_WAITING_SEGMENT);
        boolean dominates =
                othersOf(segment.tallies(arm), arm) < segment.tallies(arm).of(0).count() / 4;
        arms[arm]
                .suspects
                .release(waiting, name -> !(dominates && name.equals(segment.name())))
                .forEach(spike -> common.reconsider(arm, spike.round(), spike.values()));
    }

    private void witness(int arm, Suspects.Spike spike, @Nullable Profile[] before) {
        List<double[]> outage = isDownForAll(arm) ? List.of() : arms[arm].suspects.witness(spike);
        if (!outage.isEmpty()) {
            common.fallTo(arm, outage, before);
            arms[arm].suspects.forgetRun();
            arms[arm].markDownForAll(common.isDown(arm));
        }
    }

    /** Null for an ordinary call, and without safeguards. */
    private Suspects.@Nullable Spike spike(String segment, Standings judge, int arm, long round, double[] values) {
        if (!common.terms().safeguards() || !isSpike(judge, arm, values)) {
            return null;
        }
        double surprise = spiking(judge, arm, values)
                .mapToDouble(metric -> {
                    Evidence known = judge.knowledge(metric).arm(arm);
                    return Math.log((known.moments().weight() + 1)
                            / (known.summary().weightAbove(judge.tailLine(arm, metric)) + 1));
                })
                .max()
                .orElseThrow();
        return new Suspects.Spike(segment, round, surprise, false, values);
    }

    private static boolean isSpike(Standings judge, int arm, double[] values) {
        return spiking(judge, arm, values).findAny().isPresent();
    }

    private static IntStream spiking(Standings judge, int arm, double[] values) {
        return IntStream.range(0, values.length).filter(metric -> values[metric] > judge.tailLine(arm, metric));
    }

    private double othersOf(ArmTallies own, int arm) {
        return arms[arm].tallies.of(0).count() - own.of(0).count();
    }

    private void tally(@Nullable Segment segment, int arm, double[] values) {
        for (int metric = 0; metric < values.length; metric++) {
            Tally placed = Double.isNaN(values[metric]) ? Tally.NONE : place(arm, metric, values[metric], 1);
            arms[arm].tallies.add(metric, placed);
            if (segment != null) {
                segment.tallies(arm).add(metric, placed);
            }
        }
    }

    private Tally place(int arm, int metric, double value, double weight) {
        return Tally.of(
                value,
                weight,
                common.metrics().get(metric).arm(arm),
                common.standings().tailLine(arm, metric));
    }
}
