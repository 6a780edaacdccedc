package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Standings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is kept beside the common evidence, by arm, once an experiment has segments. It tells which segments differ from the others. */
public record SegmentComparison(Learner common, List<ComparedArm> arms) {
    /** A segment that goes alone takes along this many losses of an arm that is over budget for the others, so that it stays wary of it. */
    private static final int BORROWED_WARNING = 4;

    /** An arm with nothing stored starts from its common evidence. */
    static SegmentComparison of(Learner common, IntFunction<@Nullable ComparedArm> stored) {
        SegmentComparison comparison = new SegmentComparison(common, new ArrayList<>());
        for (int arm = 0; arm < common.settings().arms(); arm++) {
            ComparedArm known = stored.apply(arm);
            comparison.arms.add(
                    known != null ? known : new ComparedArm(common.metrics().size()));
            if (known == null) {
                comparison.tally(arm, common.metrics());
            }
        }
        return comparison;
    }

    public ComparedArm arm(int arm) {
        return arms.get(arm);
    }

    public boolean isDownForAll(int arm) {
        return arm(arm).isDownForAll() && common.watches().isDown(arm);
    }

    /** To be called when the arm's common evidence has restarted. Ranks and spikes were relative to the old evidence. */
    public void restart(int arm, boolean reachesAloneSegments) {
        tallies(arm).restart(tallies(arm).restarts() + 1, tallies(arm).resets() + (reachesAloneSegments ? 1 : 0));
        arm(arm).dropHeld(any -> true);
        arm(arm).spikes(SpikeKind.SLOWDOWN).endRun();
        arm(arm).markDownForAll(isDownForAll(arm));
        tally(arm, common.metrics());
    }

    /** Counts a call, before the common evidence has it. */
    public void tally(@Nullable Segment segment, int arm, Values values) {
        for (int metric : values.metrics()) {
            RankTally ranked = rank(arm, metric, values.get(metric), 1);
            tallies(arm).add(metric, ranked);
            if (segment != null) {
                segment.tallies(arm).add(metric, ranked);
            }
        }
    }

    /** Counts evidence without saying whose it is. */
    void tally(int arm, List<MetricEvidence> evidence) {
        for (int metric = 0; metric < evidence.size(); metric++) {
            tallies(arm).add(metric, RankTally.of(evidence.get(metric).arm(arm), tailLine(arm, metric)));
        }
    }

    /** Ranks a shared segment's history. The common tallies have already counted the whole history, if the segment's came with one. */
    void tally(Segment segment, List<MetricEvidence> history, List<MetricEvidence> whole) {
        for (int metric = 0; metric < history.size(); metric++) {
            for (int arm = 0; arm < history.get(metric).arms(); arm++) {
                Evidence own = history.get(metric).arm(arm);
                Evidence all = whole.get(metric).arm(arm);
                // Under a half-life, the segment's own losses have aged less than their share of the whole has.
                double scale =
                        all.count() == 0 ? 1 : Math.min(1, all.weight() * own.count() / all.count() / own.weight());
                Summary values = own.summary();
                for (int i = 0; i < values.size(); i++) {
                    RankTally ranked = rank(arm, metric, values.mean(i), scale * values.weight(i));
                    segment.tallies(arm).add(metric, ranked);
                    tallies(arm).add(metric, all.count() == 0 ? ranked : new RankTally(0, ranked.ranks(), 0));
                }
            }
        }
    }

    /** How many of the arm's common losses are not this segment's. */
    public double lossesOfOthers(Segment segment, int arm) {
        return tallies(arm).of(0).count() - segment.tallies(arm).of(0).count();
    }

    /** Above 1, the segment differs from the others on this arm. */
    public double difference(Segment segment, int arm) {
        return segment.tallies(arm).difference(tallies(arm));
    }

    /** The same for a segment's tallies, on whichever arm they differ most. */
    double difference(List<ArmTallies> ofSegment) {
        return IntStream.range(0, arms.size())
                .mapToDouble(arm -> ofSegment.get(arm).difference(tallies(arm)))
                .max()
                .orElseThrow();
    }

    /** The segment goes by its own evidence from now on. Of the common evidence it keeps only which arms to be wary of. */
    public void setApart(Segment segment) {
        Learner own = segment.own();
        Standings shared = common.standings().under(own.settings().goal());
        for (int arm = 0; arm < arms.size(); arm++) {
            arm(arm).dropHeld(segment.name()::equals);
            tallies(arm).remove(segment.tallies(arm));
            if (!shared.isWithinBudget(arm)) {
                lend(own, arm, BORROWED_WARNING - own.evidence(arm, 0).count());
            }
        }
        segment.becomeAlone(common);
        common.markAllChanged();
    }

    /** Gives the learner up to so many values in the shape of the common ones. */
    private void lend(Learner learner, int arm, long most) {
        for (int metric = 0; metric < common.metrics().size(); metric++) {
            MetricEvidence shared = common.metrics().get(metric);
            int lent = (int) Math.min((double) most, shared.rememberedLosses(arm));
            if (lent > 0) {
                learner.metrics().get(metric).addAll(arm, shared.arm(arm).thinnedTo(lent));
            }
        }
    }

    private RankTally rank(int arm, int metric, double value, double weight) {
        return RankTally.of(value, weight, common.evidence(arm, metric), tailLine(arm, metric));
    }

    private ArmTallies tallies(int arm) {
        return arm(arm).tallies();
    }

    private double tailLine(int arm, int metric) {
        return common.standings().tailLine(arm, metric);
    }
}
