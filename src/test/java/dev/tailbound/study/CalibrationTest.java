package dev.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistics")
class CalibrationTest {
    @Test
    void theDefaultPolicyIsRarelyConfidentAndWrongOnRareSpikes() {
        Calibration calibration = new Calibration(TestService.shared().api(), 60);

        Calibration.Count count = Calibration.HORIZONS.stream()
                .map(horizon -> calibration.measure("spikes, 1 in 100", "cvar-ts-empirical", horizon))
                .reduce(Calibration.Count::plus)
                .orElseThrow();

        assertThat(count.confident()).isGreaterThan(30);
        assertThat(count.wrong()).isLessThanOrEqualTo(count.confident() / 20);
    }
}
