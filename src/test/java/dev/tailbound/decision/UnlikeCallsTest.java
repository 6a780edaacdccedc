package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Only {@code big} can take the long fifth of the calls, and it is also the faster on the short ones. */
class UnlikeCallsTest {
    private final Random random = new Random(1);

    private List<String> play(Trial trial, String options, int count, ToDoubleFunction<String> mean) {
        List<JsonNode> made = List.copyOf(trial.post("/decisions/batch", "{'count': " + count + options + "}")
                .expect(201)
                .path("decisions")
                .values());
        trial.reportAll(made, arm -> mean.applyAsDouble(arm) * Math.exp(0.25 * random.nextGaussian()));
        return made.stream().map(Trial::arm).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        ", 'segment': 'long'" | ", 'segment': 'short'" | 1600 | false
        ", 'segment': 'long'" | ""                     | 1600 | false
        ""                    | ""                     | 1600 | true
        ""                    | ""                     | 200  | false
        """)
    void armsAreComparedOnLikeCalls(String ofLong, String ofShort, double longMean, boolean needsASegment) {
        Trial trial = TestService.shared().api().unchecked().create("'arms': ['big', 'small'], 'tau': 4000");
        List<String> served = new ArrayList<>();
        for (int batch = 0; batch < 40; batch++) {
            play(trial, ", 'eligibleArms': ['big']" + ofLong, 10, arm -> longMean);
            served.addAll(play(trial, ofShort, 40, arm -> arm.equals("big") ? 200 : 350));
        }

        assertThat(Trial.share(served.subList(1200, 1600), "big")).isGreaterThan(0.95);
        assertThat(trial.status().findValuesAsString("code").contains("segment-needed"))
                .isEqualTo(needsASegment);
    }
}
