package dev.tailbound.bandit.safeguard;

/**
 * The values of calls that were decided one after another, from {@code firstRound} on. A spike is a value above the tail line.
 *
 * @param spikes not used for a single value, which can be held against any line
 * @param value the single value, or else the mean of the spikes
 */
public record ValueGroup(long firstRound, int count, int spikes, double value) {
    public static ValueGroup single(long round, double value) {
        return new ValueGroup(round, 1, 0, value);
    }

    public boolean isSingle() {
        return count == 1;
    }

    /** For several values, this must be the tail line. */
    int above(double line) {
        return isSingle() ? (value > line ? 1 : 0) : spikes;
    }

    ValueGroup plus(ValueGroup later, double tailLine) {
        int own = above(tailLine);
        int added = later.above(tailLine);
        double mean = own + added == 0 ? 0 : (own * value + added * later.value) / (own + added);
        return new ValueGroup(firstRound, count + later.count, own + added, mean);
    }
}
