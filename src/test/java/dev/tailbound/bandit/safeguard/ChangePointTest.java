package dev.tailbound.bandit.safeguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.evidence.Evidence;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ChangePointTest {
    /** Every split is tried here, with the textbook's sum over the table's four cells. */
    @Property(seed = "1")
    void theSearchFindsTheGreatestLikelihoodRatio(@ForAll @Size(min = 4, max = 64) List<Boolean> oldestFirst) {
        RecentValues recent = new RecentValues();

        Evidence all = new Evidence();
        for (boolean above : oldestFirst) {
            recent.add(above ? 1 : 0, 0.5, 0);
            all.add(above ? 1 : 0);
        }
        int total = oldestFirst.size();
        int ones = Collections.frequency(oldestFirst, true);
        double[] greatest = {1, 1};
        for (int latest = 1; latest < total; latest++) {
            int above = Collections.frequency(oldestFirst.subList(total - latest, total), true);
            double ratio =
                    likelihood(above, latest) + likelihood(ones - above, total - latest) - likelihood(ones, total);
            int direction = above * total > ones * latest ? 0 : 1;
            greatest[direction] = Math.max(greatest[direction], ratio);
        }

        ChangePoint up = ChangePoint.upward(recent.crossings(0.5), all, 1, 1);
        ChangePoint down = ChangePoint.downward(recent.crossings(0.5), all, total, 1);

        assertThat(up == null ? 1 : up.statistic()).isCloseTo(greatest[0], within(1e-9));
        assertThat(down == null ? 1 : down.statistic()).isCloseTo(greatest[1], within(1e-9));
    }

    private static double likelihood(int above, int losses) {
        return IntStream.of(above, losses - above)
                .filter(cell -> cell > 0)
                .mapToDouble(cell -> cell * Math.log((double) cell / losses))
                .sum();
    }

    @Test
    void spikesAreRememberedBeyondTheLatestLosses() {
        RecentValues recent = new RecentValues();

        IntStream.rangeClosed(1, 1000).forEach(index -> recent.add(index % 100 == 0 ? 51 : 1, 10, 1));

        Evidence latest = recent.evidenceOfLatest(500);

        assertThat(latest.count()).isEqualTo(500);
        assertThat(latest.mean()).isCloseTo(1.5, within(1e-12));
    }
}
