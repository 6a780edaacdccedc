package dev.tailbound.bandit.safeguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.evidence.Evidence;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ChangeSearchTest {
    /** Every split is tried here, with the textbook's sum over the table's four cells. */
    @Property(seed = "1")
    void theSearchFindsTheGreatestLikelihoodRatio(
            @ForAll @Size(min = 4, max = 64) List<Boolean> oldestFirst, @ForAll @IntRange(max = 3) int missing) {
        RecentValues recent = new RecentValues();
        Evidence all = new Evidence();
        for (boolean above : oldestFirst) {
            recent.add(all.count(), above ? 1 : 0, 0.5, 0);
            all.add(above ? 1 : 0);
        }
        int total = oldestFirst.size();
        int ones = Collections.frequency(oldestFirst, true);
        double worse = 1;
        double better = 1;
        for (int latest = 1; latest < total; latest++) {
            int above = Collections.frequency(oldestFirst.subList(total - latest, total), true);
            worse = Math.max(worse, riseRatio(ones - above, total - latest, above, latest + missing));
            better = Math.max(better, riseRatio(above + missing, latest + missing, ones - above, total - latest));
        }

        ChangeSearch search = new ChangeSearch(recent.groups(), 0.5, all, (first, last) -> missing);
        ChangeSearch.Stretch up = search.worse(0, total, 1, 1);
        ChangeSearch.Stretch down = search.better(total, 1);

        assertThat(up == null ? 1 : up.statistic()).isCloseTo(worse, within(1e-9));
        assertThat(down == null ? 1 : down.statistic()).isCloseTo(better, within(1e-9));
    }

    /** It is 0 unless the second share is the greater. */
    private static double riseRatio(int above, int of, int thenAbove, int thenOf) {
        return thenAbove * of > above * thenOf
                ? likelihood(above, of) + likelihood(thenAbove, thenOf) - likelihood(above + thenAbove, of + thenOf)
                : 0;
    }

    private static double likelihood(int above, int losses) {
        return IntStream.of(above, losses - above)
                .filter(cell -> cell > 0)
                .mapToDouble(cell -> cell * Math.log((double) cell / losses))
                .sum();
    }
}
