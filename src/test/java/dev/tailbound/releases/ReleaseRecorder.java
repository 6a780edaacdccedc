package dev.tailbound.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.replay.ReplayCommand;
import dev.tailbound.simulation.BacktestCommand;
import dev.tailbound.support.Api;
import dev.tailbound.support.Contract;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Records a release for {@link StoredDataTest} and {@link InterfacesTest}. docs/contributing.md has the command. */
@Needs(Tool.PG_DUMP)
class ReleaseRecorder {
    /** A job that the next release will find waiting. */
    private static final String QUEUE_A_COPY = """
            INSERT INTO public.simulation (id, created_at, state, progress, scenario, attempts)
            SELECT md5(id::text)::uuid, created_at + interval '1 hour', 'queued', 0, scenario, 0 FROM public.simulation""";

    @Test
    void record() throws IOException {
        String name = Objects.requireNonNull(System.getProperty("release"), "set -Drelease to the release's name");
        Path folder = Files.createDirectory(Files.createDirectories(Release.ALL).resolve(name));
        Files.copy(Contract.FILE, folder.resolve("openapi.yaml"));
        Files.copy(Path.of("helm/tailbound/values.yaml"), folder.resolve("values.yaml"));
        Files.write(folder.resolve("replay-options.txt"), InterfacesTest.optionsOf(new ReplayCommand()));
        Files.write(folder.resolve("backtest-options.txt"), InterfacesTest.optionsOf(new BacktestCommand()));

        TestDatabase database = TestDatabase.create();
        SampleData data;
        int port;
        try (TestService service = TestService.start(database)) {
            data = new SampleData(service.api());
            port = service.port();
            data.playUntil(() -> database.jdbc()
                            .queryForObject("SELECT max(patches) FROM experiment WHERE key = 'crowded'", Integer.class)
                    > 3);
            // A replica that stops folds its patches in, so the dump cannot wait for that.
            Files.write(
                    folder.resolve("dump.sql"),
                    Stream.concat(dump(database).stream(), Stream.of(QUEUE_A_COPY + ";"))
                            .toList());
        }
        assertThat(Files.readString(folder.resolve("dump.sql")))
                .contains("INSERT INTO public.patch")
                .contains(storedTags());
        TestDatabase restored = TestDatabase.create();
        restored.jdbc().execute(Files.readString(folder.resolve("dump.sql")));
        try (TestService restarted = TestService.start(restored, "server.port=" + port)) {
            restarted.api().get("/v1/access").expect(200);
            Files.write(
                    folder.resolve("answers.jsonl"),
                    data.ask().stream().map(Api.JSON::writeValueAsString).toList());
        }
    }

    /** Each kind of note's tag as a dump shows it: the hexadecimal of a short CBOR text. */
    private static List<String> storedTags() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/stored-notes.txt")).stream()
                .map(field -> field.substring(0, field.indexOf('.')))
                .distinct()
                .map(tag -> Integer.toHexString(0x60 + tag.length())
                        + HexFormat.of().formatHex(tag.getBytes(UTF_8)))
                .toList();
    }

    /** Plain SQL, without the commands that only psql knows. */
    private static List<String> dump(TestDatabase database) {
        return Shell.run(
                        Map.of("PGPASSWORD", database.password(), "PGCLIENTENCODING", "UTF8"),
                        List.of(
                                Tool.PG_DUMP.path(),
                                "--no-owner",
                                "--no-privileges",
                                "--rows-per-insert=1000",
                                "--username=" + database.user(),
                                "--dbname=" + database.url().substring("jdbc:".length())))
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("--") && !line.startsWith("\\"))
                .toList();
    }
}
