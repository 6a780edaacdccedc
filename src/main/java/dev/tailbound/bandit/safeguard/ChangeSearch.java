package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.GTest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a stretch of an arm's calls in which values lay above a line more often than before it, or less often. A change must
 * hold whatever the stretch's unanswered calls turn out to be, so each of them is counted against it.
 *
 * @param groups newest first
 * @param all the arm's evidence, which holds the groups' values and perhaps older ones
 */
record ChangeSearch(List<ValueGroup> groups, double line, Evidence all, AwaitedReports unanswered) {
    /**
     * The groups from {@code first} until before {@code end}.
     *
     * @param statistic the log-likelihood ratio of two shares against one, which is half the G-statistic
     */
    record Stretch(int first, int end, double statistic) {}

    /** The threshold of Besson et al. (arXiv:1902.01575), for so great a chance of any false alarm on one line. */
    static double significance(long values, double chance) {
        return Math.log(3 / chance) + 1.5 * Math.log((double) values);
    }

    /** The likeliest stretch that ends with the call of this round, in this group. Later calls may so far show only their good side. */
    @Nullable
    Stretch worse(int first, long lastRound, int fewestAbove, double floor) {
        return likeliest(true, first, groups.size(), lastRound, fewestAbove, floor);
    }

    /** The likeliest stretch that ends with the newest call, within so many groups. */
    @Nullable
    Stretch better(int most, double floor) {
        return likeliest(false, 0, Math.min(most, groups.size()), groups.get(0).firstRound(), 0, floor);
    }

    private @Nullable Stretch likeliest(
            boolean isWorse, int first, int end, long lastRound, int fewestAbove, double floor) {
        Count earlier = total();
        Count stretch = new Count();
        Stretch best = null;
        for (int i = 0; i < end; i++) {
            ValueGroup group = groups.get(i);
            earlier.add(-group.count(), -group.above(line));
            if (i >= first) {
                stretch.add(group.count(), group.above(line));
            }
            double least = best == null ? floor : best.statistic();
            if (i >= first && stretch.above >= fewestAbove && statistic(isWorse, stretch, 0, earlier, least) > least) {
                double missing = unanswered.between(group.firstRound(), lastRound);
                double statistic = statistic(isWorse, stretch, missing, earlier, least);
                best = statistic > least ? new Stretch(first, i + 1, statistic) : best;
            }
        }
        return best;
    }

    /** Where the groups are all of the evidence, their counts are exact even under a half-life. */
    private Count total() {
        Count total = new Count();
        groups.forEach(group -> total.add(group.count(), group.above(line)));
        if (total.values < all.count()) {
            total.values = all.weight();
            total.above = all.summary().weightAbove(line);
        }
        return total;
    }

    /** It is 0 for a change in the other direction, and may be 0 for any that does not pass the floor. */
    private static double statistic(boolean isWorse, Count stretch, double missing, Count earlier, double floor) {
        double values = stretch.values + missing;
        double above = stretch.above + (isWorse ? 0 : missing);
        // Merged centroids and a half-life both blur the count, which must stay a count.
        double earlierAbove = Math.min(earlier.values, Math.max(0, earlier.above));
        double total = values + earlier.values;
        double allAbove = above + earlierAbove;
        double excess = above * earlier.values - values * earlierAbove;
        // Pearson's statistic is never the smaller of the two, and spares nearly every logarithm.
        boolean isWeak = excess * excess * total <= floor * values * earlier.values * allAbove * (total - allAbove);
        if (isWeak || earlier.values < 0.5 || (isWorse ? excess : -excess) <= 0) {
            return 0;
        }
        double share = allAbove / total;
        return GTest.ofShare(above, values, share) + GTest.ofShare(earlierAbove, earlier.values, share);
    }

    private static final class Count {
        private double values;
        private double above;

        void add(double moreValues, double moreAbove) {
            values += moreValues;
            above += moreAbove;
        }
    }
}
