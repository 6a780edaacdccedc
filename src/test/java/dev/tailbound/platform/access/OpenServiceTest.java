package dev.tailbound.platform.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenServiceTest {
    private final Api api = TestService.shared().api();

    @ParameterizedTest
    @ValueSource(strings = {"https://other.example", "http://127.0.0.1:1", "null"})
    void aForeignOriginIsRefused(String origin) {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");

        trial.with("Origin", origin).post("/decisions", null).expectProblem(403, "forbidden");
        assertThat(trial.with("Origin", api.url()).decide().path("round").asInt())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:8080, /v1/access, 200",
        "[::1]:8080, /v1/access, 200",
        "other.example, /v1/access, 403",
        "localhost.other.example, /v1/access, 403",
        "other.example, /actuator/health/liveness, 200",
        "127.0.0.9:8080, /actuator/health/readiness, 200",
        "127.0.0.9:8080, /actuator/prometheus, 200",
        "other.example, /actuator/prometheus, 403",
        "127.0.0.9:8080, /v1/access, 403"
    })
    void onlyProbesAndScrapesAreAnsweredUnderAForeignHost(String host, String path, int status) throws IOException {
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), TestService.shared().port())) {
            socket.getOutputStream().write(("GET " + path + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n").getBytes(UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 " + status);
        }
    }
}
