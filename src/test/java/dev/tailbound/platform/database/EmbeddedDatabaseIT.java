package dev.tailbound.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class EmbeddedDatabaseIT {
    private static final List<String> POLICIES = List.of("cvar-ts-empirical", "cvar-ts-gaussian");

    @Test
    void isDurablePrivateAndCarriesOnAfterARestartAsIfThereWereNone(@TempDir Path parent) throws IOException {
        Path folder = Files.createDirectory(parent.resolve("a folder with spaces"));
        Map<Trial, ToDoubleFunction<String>> interrupted = new LinkedHashMap<>();
        List<List<String>> secondHalves = new ArrayList<>();
        List<JsonNode> finalArms = new ArrayList<>();
        try (Node node = Node.launch(folder, Map.of())) {
            for (String policy : POLICIES) {
                String fields = "'arms': ['a', 'b', 'c'], 'tau': 4, 'seed': 0, 'policy': '" + policy + "'";
                Trial whole = node.api().create(fields);
                secondHalves.add(whole.play(200, 1, closeArms()).subList(100, 200));
                finalArms.add(whole.status().path("arms"));
                interrupted.put(node.api().create(fields), closeArms());
            }
            interrupted.forEach((trial, losses) -> trial.play(100, 1, losses));
            checkSettings(TestDatabase.inDataDirectory(node.dataDirectory()), node);
        }
        assertThat(folder.resolve("tailbound-data/postgres/postmaster.pid")).doesNotExist();

        try (Node node = Node.launch(folder, Map.of())) {
            assertThat(interrupted.entrySet().stream()
                            .map(each -> each.getKey().on(node.api()).play(100, 1, each.getValue())))
                    .isEqualTo(secondHalves);
            assertThat(interrupted.keySet().stream()
                            .map(trial -> trial.on(node.api()).status().path("arms")))
                    .isEqualTo(finalArms);
            assertThat(secondHalves)
                    .allSatisfy(arms -> assertThat(Set.copyOf(arms)).hasSizeGreaterThan(1));
            assertThat(Shell.run(
                            Node.JAVA,
                            "-jar",
                            Node.JAR.toString(),
                            "replay",
                            "src/examples/payment-latency.csv",
                            "--tau",
                            "400",
                            "--rounds",
                            "500",
                            "--url",
                            node.api().url()))
                    .contains("Best arm within budget: steady");
        }
    }

    private static ToDoubleFunction<String> closeArms() {
        return Trial.gaussians(1, 0, 1, 0.05, 1, 0.1, 1);
    }

    private static void checkSettings(TestDatabase database, Node node) throws IOException {
        assertThat(Stream.of("fsync", "synchronous_commit", "listen_addresses", "unix_socket_directories")
                        .map(setting -> database.jdbc().queryForObject("SHOW " + setting, String.class)))
                .containsExactly("on", "on", "localhost", "");
        assertThatThrownBy(() -> DriverManager.getConnection(database.url(), "postgres", "postgres"))
                .hasMessageContaining("password authentication failed");
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(node.dataDirectory().resolve("password"))))
                .isEqualTo("rw-------");
        assertThat(node.log()).doesNotContain(database.password());
    }
}
