package dev.tailbound.files.cells;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        1m30s                  | 90
        1h2m3.5s               | 3723.5
        1 min 250 ms           | 60.25
        00:00:00.85            | 0.85
        26:00:01,5             | 93601.5
        01:30.5                | 90.5
        1 day 00:00:01         | 86401
        2 days, 0:00:00.000001 | 172800.000001
        1.00:00:02             | 86402
        PT1M0.5S               | 60.5
        """)
    void eachSpellingHasItsLength(String written, double seconds) {
        assertThat(Durations.ofCompound(written)).isEqualTo(Math.rint(seconds * 1e9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "01:30", "00:61:00", "1m30", "8x7b", "1 mon 2 days", "Paid", "12", "10.0.0.1:80"})
    void whatIsAmbiguousOrNoLengthIsNone(String written) {
        assertThat(Durations.ofCompound(written)).isNaN();
    }

    @Property(seed = "1", tries = 300)
    void aClockReadsBack(@ForAll @IntRange(max = 86_399_999) int millis) {
        assertThat(Durations.ofCompound(java.time.format.DateTimeFormatter.ISO_LOCAL_TIME.format(
                        java.time.LocalTime.ofNanoOfDay(millis * 1_000_000L))))
                .isEqualTo(millis * 1e6);
    }
}
