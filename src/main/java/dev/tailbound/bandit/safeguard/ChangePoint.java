package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import org.jspecify.annotations.Nullable;

/**
 * A point in an arm's losses after which they lay above a line more often, or less.
 *
 * @param losses how many came after it
 * @param statistic the log-likelihood ratio of two shares against one, which is half the G-statistic
 */
record ChangePoint(long losses, double statistic) {
    /** The threshold of Besson et al. (arXiv:1902.01575), for so great a chance of any false alarm on one line. */
    static double significance(long losses, double chance) {
        return Math.log(3 / chance) + 1.5 * Math.log((double) losses);
    }

    /** The likeliest point from which at least {@code fewest} losses crossed the line, and more than before. */
    static @Nullable ChangePoint upward(RecentValues.Crossings crossings, Evidence all, int fewest, double floor) {
        Search search = new Search(crossings, all, floor, 1);
        for (int above = fewest; above <= crossings.ages().length; above++) {
            search.tryLatest(crossings.ages()[above - 1], above);
        }
        return search.best;
    }

    /** The likeliest point, at most {@code most} losses back, from which fewer crossed it. */
    static @Nullable ChangePoint downward(RecentValues.Crossings crossings, Evidence all, long most, double floor) {
        Search search = new Search(crossings, all, floor, -1);
        long[] ages = crossings.ages();
        for (int above = 0; above <= ages.length; above++) {
            long losses = above < ages.length ? ages[above] - 1 : crossings.reach();
            search.tryLatest(Math.min(losses, most), above);
            if (losses >= most) {
                break;
            }
        }
        return search.best;
    }

    /** Keeps the split with the greatest statistic above a floor. */
    private static final class Search {
        private final double total;
        private final double totalAbove;
        private final int sign;
        private double floor;
        private @Nullable ChangePoint best;

        Search(RecentValues.Crossings crossings, Evidence all, double floor, int sign) {
            // Where the recent values are all of the evidence, their counts are exact even under a half-life.
            boolean isWhole = crossings.reach() >= all.count();
            this.total = isWhole ? (double) crossings.reach() : all.weight();
            this.totalAbove = isWhole ? crossings.ages().length : all.summary().weightAbove(crossings.line());
            this.floor = floor;
            this.sign = sign;
        }

        void tryLatest(long losses, int above) {
            double earlier = total - losses;
            // Merged centroids and a half-life both blur the count, which must stay a count.
            double earlierAbove = Math.min(earlier, Math.max(0, totalAbove - above));
            double share = (above + earlierAbove) / total;
            double excess = above - losses * share;
            // Pearson's statistic is never the smaller of the two, and spares nearly every logarithm.
            if (earlier < 0.5
                    || sign * excess <= 0
                    || excess * excess * total <= floor * losses * earlier * share * (1 - share)) {
                return;
            }
            double statistic = divergence(above, (double) losses, share) + divergence(earlierAbove, earlier, share);
            if (statistic > floor) {
                floor = statistic;
                best = new ChangePoint(losses, statistic);
            }
        }

        private static double divergence(double above, double losses, double share) {
            return surprise(above, losses * share) + surprise(losses - above, losses * (1 - share));
        }

        private static double surprise(double seen, double expected) {
            return seen > 0 && expected > 0 ? seen * Math.log(seen / expected) : 0;
        }
    }
}
