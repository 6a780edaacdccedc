package dev.tailbound;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Shell;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;

/** The service's main job, from an empty database to a recommendation. */
class MainJobTest {
    @Test
    void onTheEmbeddedPostgresql() {
        learnsTheBestArmWithinBudget(TestDatabase.create());
    }

    @Test
    void onPostgresqlInAContainer() {
        if (!DockerClientFactory.instance().isDockerAvailable()) {
            Shell.skip("Start a Docker engine to run the service on a PostgreSQL from Testcontainers.");
        }
        learnsTheBestArmWithinBudget(TestDatabase.container());
    }

    /** A Gaussian's CVaR at 0.95 is its mean plus 2.06 standard deviations: 162 for a, 120 for b and 135 for c. */
    private static void learnsTheBestArmWithinBudget(TestDatabase database) {
        try (TestService service = TestService.start(database)) {
            Trial trial = service.api().create("'arms': ['a', 'b', 'c'], 'tau': 140");

            List<String> arms = trial.play(2000, 20, Trial.gaussians(1, 100, 30, 110, 5, 125, 5));

            assertThat(Trial.share(arms.subList(1000, 2000), "b")).isGreaterThan(0.9);
            assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("b");
            assertThat(database.jdbc().queryForObject("SELECT count(loss) FROM decision", Integer.class))
                    .isEqualTo(2000);
        }
    }
}
