package dev.tailbound.commit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BreaksTest {
    private static Instant at(double seconds) {
        return Instant.ofEpochMilli(Math.round(1000 * seconds));
    }

    /** The limit runs from second 100 to second 110, and the grace is 10 seconds. */
    private static Instant deadlineAfter(Breaks breaks) {
        return breaks.deadline(at(100), at(110), Duration.ofSeconds(10));
    }

    @ParameterizedTest
    @CsvSource({
        "0-99, 110",
        "0-101, 111",
        "105-106, 116",
        "109-4000, 4010",
        "111-4000, 110",
        "102-103 109-110.2, 120.2",
        "105-106 115-118, 119",
        "105-106 117-118, 116",
        "105-106 112-114 113-115, 119",
        "112-114 105-106, 118"
    })
    void theGraceFollowsABreakWithinTheLimit(String spans, double expected) {
        Breaks breaks = Breaks.NONE;
        for (String span : spans.split(" ", -1)) {
            String[] ends = span.split("-", -1);
            breaks = breaks.with(at(Double.parseDouble(ends[0])), at(Double.parseDouble(ends[1])));
        }

        assertThat(deadlineAfter(breaks)).isEqualTo(at(expected));
    }

    /** The last pause within the limit ends at 110.2. The grace then meets one more pause, of 1.2 seconds. */
    @Test
    void pausesThatKeepComingDoNotPutTheDeadlineOff() {
        Breaks breaks = Breaks.NONE;
        for (int second = 102; second < 200; second += 7) {
            breaks = breaks.with(at(second), at(second + 1.2));
        }

        assertThat(deadlineAfter(breaks)).isEqualTo(at(121.4));
    }
}
