package dev.tailbound.bandit.risk;

/** An arm's place under a {@link Goal}: a higher tier is better, and within a tier a lower score. */
public record Rank(int tier, double score, boolean isWithinBudget) implements Comparable<Rank> {
    /** The first metric whose budget the arm misses. It means nothing for an arm within budget. */
    public int missedMetric() {
        return tier / 2;
    }

    /** False when it rests on the loss, in place of a metric that the arm lacks. */
    public boolean hasMetric() {
        return tier % 2 == 1;
    }

    public boolean beats(Rank other) {
        return tier == other.tier ? score < other.score : tier > other.tier;
    }

    /** The better comes first. */
    @Override
    public int compareTo(Rank other) {
        return beats(other) ? -1 : other.beats(this) ? 1 : 0;
    }
}
