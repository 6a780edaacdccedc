package dev.tailbound.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.RealLosses;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Workbooks;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
    private static final String EXAMPLE = "src/examples/payment-latency.csv";

    private record Run(int exitCode, String out, String err) {
        double percent(String before) {
            Matcher figure = Pattern.compile(before + "([0-9.]+)%").matcher(out);
            assertThat(figure.find()).as(out + err).isTrue();
            return Double.parseDouble(figure.group(1));
        }
    }

    private static Run replay(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] all = Stream.concat(
                        Stream.of("--url", TestService.shared().api().url()), Stream.of(arguments))
                .toArray(String[]::new);
        int exitCode = ReplayCommand.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(all);
        return new Run(exitCode, out.toString(), err.toString());
    }

    @Test
    void theExampleShowsADeceiverAndRepeats() {
        Run run = replay(EXAMPLE, "--tau", "400", "--rounds", "3000");

        assertThat(run.exitCode()).isZero();
        assertThat(run.out()).containsPattern("spiky .* deceiver");
        assertThat(run.percent("Best arm within budget: steady, with ")).isGreaterThan(90);
        assertThat(run.err()).contains("Played 300 of 3000 rounds");
        assertThat(replay(EXAMPLE, "--tau", "400", "--rounds", "3000").out()).isEqualTo(run.out());
    }

    @Test
    void aWorkbookWithOtherNamesAndMetricsIsReplayedOnceItsAdviceIsFollowed(@TempDir Path folder) throws IOException {
        String file = Files.write(
                        folder.resolve("calls.xlsx"),
                        Workbooks.of(Stream.of(
                                List.of("model", "time (ms)", "tokens", "cost", "error"),
                                List.of("fast", 1, 7, 3, 0),
                                List.of("cheap", 5, 7, 2, 0),
                                List.of("flaky", 5, 7, 1, 1))))
                .toString();
        List<String> arguments = new ArrayList<>(
                List.of(file, "--tau", "10", "--rounds", "500", "--minimize", "cost", "--budget", "error:0:0.1"));

        assertThat(replay(arguments.toArray(String[]::new)).err()).contains("--loss-column='time (ms)'");
        arguments.add("--loss-column=time (ms)");

        assertThat(replay(arguments.toArray(String[]::new)).percent("Best arm within budget: cheap, with "))
                .isGreaterThan(90);
    }

    @Test
    void aFailureIsChargedSoThatTheBrokenArmLoses(@TempDir Path folder) throws IOException {
        String file = Files.writeString(
                        folder.resolve("run.jtl"),
                        "elapsed,label,success,bytes\n9,broken,true,1\n1,broken,false,0\n50,sound,true,1\n")
                .toString();
        assertThat(replay(file, "--tau", "100").err()).contains("--source=jmeter");
        assertThat(replay(file, "--tau", "100", "--rounds", "500", "--source=jmeter")
                        .percent("Best arm within budget: sound, with "))
                .isGreaterThan(90);
    }

    @Test
    void saysWhatIsWrong(@TempDir Path folder) throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.csv"), "arm,loss\na,1\na,fast\n");

        assertThat(replay(bad.toString(), "--tau", "1"))
                .satisfies(run -> assertThat(run.exitCode()).isEqualTo(1))
                .extracting(Run::err)
                .asString()
                .contains("line 3", "\"fast\"");
        assertThat(replay("missing.csv", "--tau", "1").err()).contains("no file at missing.csv");
        assertThat(replay(EXAMPLE, "--tau", "1", "--alpha", "95").err()).contains("send 0.95");
        assertThat(replay(EXAMPLE).err()).contains("--tau");
    }

    @ParameterizedTest
    @CsvSource({"flights_dca.csv, 130, US-LGA", "llm_ttft.csv, 380, groq_70b"})
    void findsTheBestArmWithinBudgetOnRealLosses(String name, String tau, String best) {
        String file = RealLosses.file(name).toString();

        List<Run> runs = IntStream.range(0, 10)
                .mapToObj(seed -> replay(file, "--tau", tau, "--seed", String.valueOf(seed)))
                .toList();

        double late = median(runs, "Best arm within budget: " + best + ", with ");
        double overBudget = median(runs, "Arms over budget: ");
        assertThat(late).isGreaterThanOrEqualTo(90);
        assertThat(overBudget).isLessThanOrEqualTo(25);
    }

    private static double median(List<Run> runs, String before) {
        return runs.stream()
                .mapToDouble(run -> run.percent(before))
                .sorted()
                .skip(4)
                .limit(2)
                .average()
                .orElseThrow();
    }
}
