package dev.tailbound.bandit.evidence;

import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Distribution;
import java.util.List;

/** The latest values of some kind, in a few hundred bytes: evidence that is small enough to keep many of in a note. */
public final class Sketch {
    /** It gives a mean to a sixteenth of the spread, and a rough tail, in under 200 bytes. */
    public static final Size USUAL = new Size(256, 10);

    private Evidence evidence;

    /** About how many values it remembers, and in how many centroids. */
    public record Size(double weight, int centroids) {}

    public Sketch() {
        this(new Evidence());
    }

    public Sketch(Evidence evidence) {
        this.evidence = evidence;
    }

    public Summary summary() {
        return evidence.summary();
    }

    public Moments moments() {
        return evidence.moments();
    }

    public double weight() {
        return moments().weight();
    }

    public void add(double value) {
        add(value, USUAL);
    }

    public void add(double value, Size size) {
        add(value, 1, size);
    }

    public void add(double value, double weight, Size size) {
        fade(Math.min(1, (size.weight() - 1) / weight()));
        evidence.add(value, weight);
        evidence.summary().coarsen(size.centroids());
    }

    public void fade(double factor) {
        if (weight() * factor < Evidence.LEAST_WEIGHT) {
            evidence = new Evidence();
        } else {
            evidence.advanceTo(0, factor);
        }
    }

    /** All the sketches' values as one distribution. There must be at least one value. It is quicker than {@link #pooled}. */
    public static Distribution mixed(List<Sketch> sketches) {
        Summary all = new Summary();
        Moments sum = Moments.NONE;
        for (Sketch sketch : sketches) {
            all = all.joinedWith(sketch.evidence.summary(), 1);
            sum = sum.plus(sketch.moments());
        }
        double between = new Discrete(all.means(), all.weights(), 0).variance();
        return new Discrete(all.means(), all.weights(), sum.sumSquares() / sum.weight() - between);
    }

    /** All the sketches' values as fresh evidence, which counts as many losses as they weigh. */
    public static Evidence pooled(List<Sketch> sketches) {
        Evidence all = new Evidence();
        sketches.forEach(sketch -> all.addAll(sketch.evidence));
        Moments sum = all.moments();
        Moments fresh = new Moments((long) sum.weight(), sum.weight(), sum.weight(), sum.mean(), sum.sumSquares());
        return sum.weight() < 1 ? new Evidence() : new Evidence(fresh, all.summary(), 0, 0);
    }
}
