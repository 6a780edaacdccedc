package dev.tailbound.bandit.safeguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.evidence.Evidence;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RecentValuesTest {
    private static final double LINE = 10;

    /** Every hundredth call is a spike. */
    private static double valueOf(long round) {
        return round % 100 == 0 ? 51 : 1;
    }

    @Property(seed = "1", tries = 100)
    void eachValueIsCountedWithItsOwnRoundsHoweverLateItComes(
            @ForAll @IntRange(min = 1, max = 3000) int calls,
            @ForAll @IntRange(min = 1, max = 2000) int lateness,
            @ForAll long seed) {
        Random random = new Random(seed);
        long[] reportedAt = LongStream.range(0, calls)
                .map(round -> round + random.nextInt(lateness))
                .toArray();
        RecentValues recent = new RecentValues();
        IntStream.range(0, calls)
                .boxed()
                .sorted(Comparator.comparingLong(round -> reportedAt[round]))
                .forEach(round -> recent.add(round, valueOf(round), LINE, 1));

        long end = calls;
        for (ValueGroup group : recent.groups()) {
            assertThat(group.count()).isEqualTo(end - group.firstRound());
            assertThat(group.above(LINE))
                    .isEqualTo(LongStream.range(group.firstRound(), end)
                            .filter(round -> valueOf(round) > LINE)
                            .count());
            end = group.firstRound();
        }
        assertThat(end).isZero();
    }

    @Test
    void groupsKeepTheMeanOfTheirValues() {
        RecentValues recent = new RecentValues();
        LongStream.rangeClosed(1, 1000).forEach(round -> recent.add(round, valueOf(round), LINE, 1));

        Evidence all = recent.evidenceOf(0, recent.groups().size());

        assertThat(all.count()).isEqualTo(1000);
        assertThat(all.mean()).isCloseTo(1.5, within(1e-12));
    }

    /** A group cannot tell how many of its values lie above another line. */
    @Test
    void groupsAreGivenUpWhenANewBudgetMovesTheTailLine() {
        RecentValues recent = new RecentValues();
        LongStream.rangeClosed(1, 1000).forEach(round -> recent.add(round, valueOf(round), LINE, 1));

        recent.add(1001, 1, 60, 1);

        assertThat(recent.groups()).allMatch(ValueGroup::isSingle);
    }

    @Test
    void whatIsKeptIsBoundedAndACallFromBeforeItIsNotWatched() {
        RecentValues recent = new RecentValues();
        LongStream.rangeClosed(2, 100_000).forEach(round -> recent.add(round, valueOf(round), LINE, 1));

        assertThat(recent.groups()).hasSizeLessThanOrEqualTo(80);
        assertThat(recent.groups().stream().mapToInt(ValueGroup::count).sum()).isBetween(4000, 10_000);
        assertThat(recent.add(1, 51, LINE, 1)).isFalse();
    }
}
