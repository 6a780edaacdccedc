package dev.tailbound.files.cells;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParsedTimeTest {
    /** 2026-01-30T14:05:00Z. */
    private static final double EXPECTED = 1_769_781_900;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-30T14:05:00Z",
                "2026-01-30T15:05:00.000+01:00",
                "2026-01-30 09:05:00-05",
                "2026-01-30 14:05",
                "2026/01/30 14:05:00 UTC",
                "30.01.2026 14:05",
                "30.01.26, 14:05:00",
                "1/30/2026 2:05 PM",
                "30/01/2026 14:05",
                "Jan 30, 2026, 2:05:00 PM",
                "30 January 2026 14:05",
                "Fri, 30 Jan 2026 14:05:00 GMT",
                "30/Jan/2026:14:05:00 +0000",
                "30-Jan-26 14:05",
                "20260130T140500Z",
                "20260130T150500.000+0100",
                "1769781900.000",
                "1769781900,0",
                "1769781900",
                "1769781900000",
                "1.7697819E9"
            })
    void eachSpellingIsTheSameTime(String written) {
        ParsedTime time = ParsedTime.parse(written);

        assertThat(DoubleStream.of(time.dayFirst(), time.monthFirst()).filter(Double::isFinite))
                .isNotEmpty()
                .containsOnly(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "soon", "2026-02-30", "13/13/2026", "2026-01-30T25:00", "gpt-4-32", "10.0.0.1"})
    void whatIsNoTimeIsNone(String written) {
        assertThat(ParsedTime.parse(written)).isNull();
    }
}
