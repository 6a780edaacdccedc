package dev.tailbound.bandit.evidence;

/** A sum of {@link Moments} that changes in place, for loops that would otherwise allocate at every step. It keeps no count. */
public final class RunningMoments {
    /** Sums are taken from the first mean, so that large values keep their digits. */
    private double pivot = Double.NaN;

    private double weight;
    private double offsets;
    private double squares;

    public void add(Moments part) {
        add(part, 1);
    }

    /** The part must have been added. */
    public void remove(Moments part) {
        add(part, -1);
    }

    public double weight() {
        return weight;
    }

    public double mean() {
        return weight > 0 ? pivot + offsets / weight : 0;
    }

    /** Needs some weight. */
    public Moments moments() {
        return new Moments(0, weight, weight, mean(), Math.max(0, squares - offsets * offsets / weight));
    }

    private void add(Moments part, int sign) {
        pivot = Double.isNaN(pivot) ? part.mean() : pivot;
        double offset = part.mean() - pivot;
        weight += sign * part.weight();
        offsets += sign * part.weight() * offset;
        squares += sign * (part.sumSquares() + part.weight() * offset * offset);
    }
}
