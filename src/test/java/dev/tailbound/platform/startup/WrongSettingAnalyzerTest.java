package dev.tailbound.platform.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.BindException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class WrongSettingAnalyzerTest {
    private static FailureAnalysis analyze(String variable, String value, Throwable cause) {
        StandardEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new SystemEnvironmentPropertySource("test", Map.of(variable, value)));
        return new WrongSettingAnalyzer(environment).analyze(new IllegalStateException(cause));
    }

    @ParameterizedTest
    @CsvSource({
        "SERVER_PORT, 80800, 8080",
        "SERVER_PORT, http, 0",
        "TAILBOUND_METRICS_MAX_EXPERIMENTS, many, 100",
        "TAILBOUND_METRICS_INTERVAL, ten seconds, 10s",
        "TAILBOUND_TIMEOUT_INTERVAL, 0s, 500",
        "TAILBOUND_HOUSEKEEPING_INTERVAL, -1s, PT10S",
        "TAILBOUND_JWT_KEYS_REFRESH, 5 min, 5m",
        "TAILBOUND_AUTH_DISABLED, maybe, TRUE"
    })
    void onlyAWrongValueIsBlamed(String variable, String wrong, String right) {
        assertThat(analyze(variable, wrong, new RuntimeException()).getDescription())
                .contains(variable, wrong);
        assertThat(analyze(variable, right, new RuntimeException())).isNull();
    }

    @Test
    void aBusyPortNamesThePortAndTheVariable() {
        FailureAnalysis analysis = analyze("SERVER_PORT", "9090", new BindException("Address already in use"));

        assertThat(analysis.getDescription()).contains("9090", "already in use");
        assertThat(analysis.getAction()).contains("SERVER_PORT");
    }
}
