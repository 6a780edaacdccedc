package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Standings;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares each shared segment with the others, and sets apart one that differs. */
public record SegmentComparison(Learner common, List<SharedArm> arms) {

    /** A segment that goes alone takes along this many losses of an arm that is over budget for the others, so that it stays wary of it. */
    private static final int BORROWED_WARNING = 4;

    /** One that leaves over one arm's outage is otherwise like the others, and takes along enough of every arm to trust it. */
    private static final int BORROWED_IN_AN_OUTAGE = 100;

    /** Counts evidence that has no segment, or whose segments {@link #rank} adds. */
    public void tally(int arm, List<MetricEvidence> evidence) {
        for (int metric = 0; metric < evidence.size(); metric++) {
            arms.get(arm)
                    .tallies()
                    .add(
                            metric,
                            RankTally.of(
                                    evidence.get(metric).arm(arm),
                                    common.standings().tailLine(arm, metric)));
        }
    }

    /** Counts a call, before the common evidence has it. */
    public void tally(@Nullable Segment segment, int arm, Values values) {
        for (int metric : values.metrics()) {
            RankTally placed = place(arm, metric, values.get(metric), 1);
            arms.get(arm).tallies().add(metric, placed);
            if (segment != null) {
                segment.tallies(arm).add(metric, placed);
            }
        }
    }

    /** Places a shared segment's history, as part of a whole that the common tallies already hold, if it came with one. */
    void rank(Segment segment, List<MetricEvidence> history, List<MetricEvidence> whole) {
        for (int metric = 0; metric < history.size(); metric++) {
            for (int arm = 0; arm < history.get(metric).arms(); arm++) {
                double[] values = history.get(metric).arm(arm).summary().means();
                double[] weights = history.get(metric).arm(arm).summary().weights();
                Moments own = history.get(metric).arm(arm).moments();
                Moments all = whole.get(metric).arm(arm).moments();
                // Under a half-life, the segment's own losses have aged less than their share of the whole has.
                double scale =
                        all.count() == 0 ? 1 : Math.min(1, all.weight() * own.count() / all.count() / own.weight());
                for (int i = 0; i < values.length; i++) {
                    RankTally placed = place(arm, metric, values[i], scale * weights[i]);
                    segment.tallies(arm).add(metric, placed);
                    arms.get(arm)
                            .tallies()
                            .add(metric, all.count() == 0 ? placed : new RankTally(0, placed.ranks(), 0));
                }
            }
        }
    }

    /** How many of the arm's common losses are not this segment's. */
    public double others(Segment segment, int arm) {
        return arms.get(arm).tallies().of(0).count()
                - segment.tallies(arm).of(0).count();
    }

    /** Above 1, the segment differs from the others on this arm. */
    public double difference(Segment segment, int arm) {
        return segment.tallies(arm).difference(arms.get(arm).tallies());
    }

    /** The same on any arm. */
    public double difference(List<ArmTallies> ofSegment) {
        return IntStream.range(0, arms.size())
                .mapToDouble(arm -> ofSegment.get(arm).difference(arms.get(arm).tallies()))
                .max()
                .orElseThrow();
    }

    /** For a segment whose losses differ. Of the common evidence it keeps only which arms to be wary of. */
    public void setApart(Segment segment) {
        Standings shared = common.standings().under(segment.own().settings().goal());
        setApart(
                segment,
                arm -> shared.isWithinBudget(arm)
                        ? 0
                        : BORROWED_WARNING
                                - (int) Math.min(
                                        BORROWED_WARNING,
                                        segment.own().losses().arm(arm).count()));
    }

    /** For a segment that is like the others but for one arm's outage. It keeps much of the common evidence. */
    public void setApartForOutage(Segment segment) {
        setApart(segment, any -> BORROWED_IN_AN_OUTAGE);
    }

    private void setApart(Segment segment, IntUnaryOperator borrowedOfArm) {
        for (int arm = 0; arm < arms.size(); arm++) {
            takeBackSpikes(
                    segment,
                    arm,
                    arms.get(arm).removeHeld(spike -> spike.segment().equals(segment.name())).stream()
                            .map(SpikeTracker.Spike::values)
                            .toList());
            arms.get(arm).tallies().remove(segment.tallies(arm));
        }
        segment.goAlone(common, borrowedOfArm);
        common.markAllChanged();
    }

    /** A worse tail than the others' must not go on counting against their arm. */
    private void takeBackSpikes(Segment segment, int arm, List<Values> neverShared) {
        for (int metric = 0; metric < common.metrics().size(); metric++) {
            RankTally own = segment.tallies(arm).of(metric);
            RankTally others = arms.get(arm).tallies().of(metric).minus(own);
            if (own.tailDifference(others) > 0.5 && own.spikes() * others.count() > others.spikes() * own.count()) {
                double line = common.standings().tailLine(arm, metric);
                Evidence spikes = segment.own()
                        .metrics()
                        .get(metric)
                        .arm(arm)
                        .above(line)
                        .without(Evidence.ofMetric(neverShared, metric).above(line));
                Evidence rest = common.metrics().get(metric).arm(arm).without(spikes);
                if (spikes.count() > 0 && rest.count() >= Standings.FEWEST_FOR_A_MEAN) {
                    common.metrics().get(metric).restart(arm, rest);
                    common.watches().forgetRecentValues(arm);
                    common.markChanged(arm);
                }
            }
        }
    }

    private RankTally place(int arm, int metric, double value, double weight) {
        return RankTally.of(
                value,
                weight,
                common.metrics().get(metric).arm(arm),
                common.standings().tailLine(arm, metric));
    }
}
