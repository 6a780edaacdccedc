package dev.tailbound.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MetricsTest {
    private final Api api = KeyedService.as("admin").unchecked();

    private String scrape() {
        return KeyedService.as("reader").unchecked().get("/actuator/prometheus").body();
    }

    @Test
    void everyMetricThatTheAlertsAndTheDashboardNameIsExportedWithBoundedLabels() throws IOException {
        IntStream.range(0, 4)
                .forEach(index -> api.create("'arms': ['a'], 'tau': 1").decide());
        Trial busiest = api.create("'key': 'busiest', 'arms': ['only'], 'tau': 5");
        busiest.play(3000, 1000, arm -> 7);
        api.get("/v1/experiments/made-up-key/status").expect(404);

        String metrics = await().atMost(Duration.ofMinutes(1))
                .until(
                        this::scrape,
                        text -> text.contains("tailbound_experiment_losses{experiment=\"busiest\"} 3000.0")
                                && text.contains("served_risk{experiment=\"busiest\"}")
                                && text.contains("probability{experiment=\"busiest\"}")
                                && text.contains("budget{experiment=\"busiest\"}")
                                && text.contains("tailbound_arm_health{arm=\"only\"")
                                && text.contains("tailbound_arm_mean{arm=\"only\"")
                                && text.contains("attention{code=\"none-within-budget\",experiment=\"busiest\"} 1.0"));

        assertThat(metrics)
                .contains(
                        "served_risk{experiment=\"busiest\"} 7.0",
                        "budget{experiment=\"busiest\"} 5.0",
                        "tailbound_arm_mean{arm=\"only\",experiment=\"busiest\"} 7.0",
                        "attention{code=\"none-within-budget\",experiment=\"busiest\"} 1.0",
                        "feasibility_probability{experiment=\"busiest\"} 0.0")
                .doesNotContain("made-up-key");
        for (String file : List.of("alerts.yaml", "grafana-dashboard.json")) {
            List<String> named = Pattern.compile("\\b(tailbound|http|hikaricp|jvm)_[a-z_]+")
                    .matcher(Files.readString(Path.of("helm/tailbound/monitoring", file)))
                    .results()
                    .map(MatchResult::group)
                    .toList();
            assertThat(named)
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(metrics).containsPattern("(?m)^" + name + "[{ ]"));
        }
        api.delete(busiest.path()).expect(204);
        String later = await().atMost(Duration.ofMinutes(1)).until(this::scrape, text -> !text.contains("busiest"));
        assertThat(later.lines()
                        .filter(line -> line.startsWith("tailbound_experiment_budget"))
                        .count())
                .isLessThanOrEqualTo(3);
    }

    @Test
    void anExperimentBeyondTheBusiestStillTellsOfItsTrouble() {
        List<Trial> busy = IntStream.range(0, 3)
                .mapToObj(index -> api.create("'arms': ['a'], 'tau': 9"))
                .toList();
        busy.forEach(trial -> trial.play(1000, 1000, arm -> 1));
        Trial quiet = api.create("'key': 'quiet', 'arms': ['a'], 'tau': 5");
        quiet.play(200, 200, arm -> 7);
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(scrape())
                        .contains(
                                "attention{code=\"none-within-budget\",experiment=\"quiet\"} 1.0",
                                "tailbound_ready 1.0")
                        .doesNotContain("budget{experiment=\"quiet\"}"));
        Stream.concat(busy.stream(), Stream.of(quiet))
                .forEach(trial -> api.delete(trial.path()).expect(204));
    }

    @Test
    @Needs(Tool.PROMTOOL)
    void eachAlertFiresOnItsConditionOnly() {
        assertThat(Shell.run(Tool.PROMTOOL.path(), "test", "rules", "src/test/resources/monitoring/alerts-test.yaml"))
                .contains("SUCCESS");
    }
}
