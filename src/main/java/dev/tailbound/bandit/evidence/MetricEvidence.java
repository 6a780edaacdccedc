package dev.tailbound.bandit.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The evidence of one metric: that of each arm, and what the arms' posteriors share. Its values are called losses here. */
public final class MetricEvidence {
    /** The exploring atom is the third-lowest loss. At the very lowest, one wild value would keep every arm in play for good. */
    private static final int LOWEST_KEPT = 3;

    private final double halfLife;
    private final List<Evidence> arms;
    private double[] lowest;
    private long counter;
    private long revision;
    private boolean exploringAtomAges;

    /** The half-life is in losses; an infinite one forgets nothing. */
    public MetricEvidence(int arms, double halfLife) {
        this(Stream.generate(Evidence::new).limit(arms).toList(), halfLife, new double[0]);
    }

    private MetricEvidence(List<Evidence> arms, double halfLife, double[] lowestLosses) {
        this.arms = new ArrayList<>(arms);
        this.halfLife = halfLife;
        this.lowest = lowestLosses.clone();
        this.counter = arms.stream().mapToLong(Evidence::seen).sum();
    }

    /** By metric. */
    public static List<MetricEvidence> ofNothing(int metrics, int arms, double halfLife) {
        return Stream.generate(() -> new MetricEvidence(arms, halfLife))
                .limit(metrics)
                .toList();
    }

    public int arms() {
        return arms.size();
    }

    /** The losses of all arms, those that no longer count included. */
    public long seen() {
        return counter;
    }

    public Evidence arm(int arm) {
        return arms.get(arm);
    }

    public double[] lowestLosses() {
        return lowest.clone();
    }

    /** For an arm that has had no evidence so far. */
    public void restore(int arm, Evidence stored) {
        arms.set(arm, stored);
        counter += stored.seen();
    }

    public void restoreLowest(double[] stored) {
        lowest = stored.clone();
    }

    public void observe(int arm, double loss) {
        counter++;
        advanced(arm, counter).add(loss);
        rememberIfLow(loss);
    }

    /** Takes a loss that is the {@code position}th of some history, in any order. {@link #closeAt} must follow. */
    public void observeAt(int arm, double loss, long position) {
        counter++;
        Evidence evidence = advanced(arm, Math.max(position, arm(arm).asOf()));
        evidence.addFaded(loss, discount(evidence.asOf() - position, halfLife));
        rememberIfLow(loss);
    }

    /** Takes a whole summary, at the weight that it has at the end of the history. {@link #closeAt} must follow. */
    public void adopt(int arm, Evidence evidence) {
        counter += evidence.count();
        arm(arm).addAll(evidence);
        lowest = RememberedLows.of(
                new MetricEvidence(List.of(evidence, lowsAsEvidence()), Double.POSITIVE_INFINITY, lowest), LOWEST_KEPT);
    }

    private Evidence lowsAsEvidence() {
        Evidence lows = new Evidence();
        Arrays.stream(lowest).forEach(lows::add);
        return lows;
    }

    /** Ends a history that had this many positions, of which this evidence may hold only some. */
    public void closeAt(long positions) {
        arms.forEach(evidence ->
                evidence.advanceTo(Math.max(0, counter - Math.max(0, positions - evidence.asOf())), 1));
    }

    /** Adds losses that were seen elsewhere, as if they had just come. */
    public void addAll(int arm, Evidence losses) {
        counter += losses.count();
        advanced(arm, counter).addAll(losses);
        lowest = RememberedLows.of(this, LOWEST_KEPT);
        revision++;
    }

    /** Counts a loss without learning from it. The arm's count of losses and the ageing under a half-life both include it. */
    public void drop(int arm) {
        counter++;
        arm(arm).drop();
    }

    /** Undoes {@link #drop}, just before that loss is observed after all. */
    public void undoDrop(int arm) {
        counter--;
        revision++;
        arm(arm).undrop();
    }

    /** From now on the arm's evidence is only {@code kept}, which is some of its losses or none. */
    public void restart(int arm, Evidence kept) {
        arms.set(arm, new Evidence(kept.moments(), kept.summary(), counter, arm(arm).seen() - kept.count()));
        lowest = RememberedLows.of(this, LOWEST_KEPT);
        revision++;
    }

    /** For evidence that was stored under another half-life. The past stays weighed as it was, also on arms that have been idle. */
    public void finishAgeingBy(double formerHalfLife) {
        for (Evidence evidence : arms) {
            double least = Math.min(1, Evidence.LEAST_WEIGHT / evidence.weight());
            evidence.advanceTo(counter, Math.max(least, discount(counter - evidence.asOf(), formerHalfLife)));
        }
    }

    /** From now on the exploring atom comes from the losses that are still remembered, not from all there ever were. */
    public void ageExploringAtom() {
        exploringAtomAges = true;
    }

    /** Takes in losses that were gathered apart, as if they had come after all that is here. */
    public void observeAll(MetricEvidence later) {
        for (int arm = 0; arm < later.arms(); arm++) {
            Evidence added = later.arm(arm);
            if (added.count() > 0) {
                advanced(arm, counter + added.asOf()).addAll(added);
            }
        }
        counter += later.counter;
        Arrays.stream(later.lowest).forEach(this::rememberIfLow);
    }

    /** Grows whenever a posterior may have changed. */
    public long version() {
        return counter + revision;
    }

    /** The share of its stored weight that an arm's evidence still has. */
    public double retained(int arm) {
        return discount(counter - arms.get(arm).asOf(), halfLife);
    }

    /** How many fresh losses the arm's evidence is still worth. */
    public double rememberedLosses(int arm) {
        return arm(arm).weight() * retained(arm);
    }

    /** The optimistic loss that every empirical posterior gets, so that an unlucky arm is tried again. */
    public double exploringAtom() {
        double[] lows = exploringAtomAges ? RememberedLows.of(this, LOWEST_KEPT) : lowest;
        return lows.length == 0 ? 0 : lows[lows.length - 1];
    }

    /** How far the arm's worst loss lay above its mean, counting only what is at least half remembered. */
    public double largestSpike(int arm) {
        double[] means = arm(arm).summary().means();
        double[] weights = arm(arm).summary().weights();
        double above = 0;
        for (int i = means.length - 1; i >= 0; i--) {
            above += weights[i] * retained(arm);
            if (above >= 0.5) {
                return Math.max(0, means[i] - arm(arm).moments().mean());
            }
        }
        return 0;
    }

    /** A view with other evidence for one arm. It is for reading only, since it shares the evidence of the other arms. */
    public MetricEvidence replacing(int arm, Evidence evidence) {
        MetricEvidence other = new MetricEvidence(arms, halfLife, lowest);
        other.exploringAtomAges = exploringAtomAges;
        other.restart(arm, evidence);
        return other;
    }

    /** One arm's evidence as it weighs now, to try something out on. */
    public MetricEvidence copyOf(int arm) {
        Evidence copy = new Evidence(arm(arm).moments(), arm(arm).summary().joinedWith(new Summary(), 1), 0, 0);
        copy.advanceTo(0, retained(arm));
        return new MetricEvidence(List.of(copy), Double.POSITIVE_INFINITY, lowest);
    }

    public double pooledVariance() {
        double sumSquares = 0;
        double freedom = 0;
        for (int arm = 0; arm < arms.size(); arm++) {
            Moments moments = arms.get(arm).moments();
            double retained = retained(arm);
            sumSquares += retained * moments.sumSquares();
            freedom += retained * moments.degreesOfFreedom();
        }
        return freedom > 0 ? sumSquares / freedom : 0;
    }

    private Evidence advanced(int arm, long to) {
        Evidence evidence = arms.get(arm);
        evidence.advanceTo(to, discount(to - evidence.asOf(), halfLife));
        return evidence;
    }

    private static double discount(long losses, double halfLife) {
        return Double.isInfinite(halfLife) ? 1 : Math.pow(2, -losses / halfLife);
    }

    private void rememberIfLow(double loss) {
        if (lowest.length < LOWEST_KEPT) {
            lowest = Arrays.copyOf(lowest, lowest.length + 1);
        } else if (loss >= lowest[LOWEST_KEPT - 1]) {
            return;
        }
        lowest[lowest.length - 1] = loss;
        Arrays.sort(lowest);
    }
}
