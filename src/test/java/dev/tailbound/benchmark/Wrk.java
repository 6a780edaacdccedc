package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs wrk for a fixed time against the loopback service that the benchmark started. */
record Wrk(Api api) {
    record Result(double perSecond, double medianMillis, double p99Millis) {}

    /** Fails on any error, since a refusal is quicker than an answer and would flatter the rate. */
    Result run(int connections, int seconds, String... scriptArguments) {
        List<String> command = new ArrayList<>(List.of(
                Tool.WRK.path(),
                "-t1",
                "-c" + connections,
                "-d" + seconds + "s",
                "--timeout",
                "10s",
                "-s",
                "src/test/resources/benchmark/load.lua"));
        api.headers().forEach((name, value) -> command.addAll(List.of("-H", name + ": " + value)));
        command.addAll(List.of(api.url(), "--"));
        command.addAll(List.of(scriptArguments));
        String output = Shell.run(Map.of(), command);
        String[] figures = output.substring(output.indexOf("RESULT")).strip().split(" ", -1);
        assertThat(figures[4]).as("errors in%n%s", output).isEqualTo("0");
        return new Result(
                Double.parseDouble(figures[1]), Double.parseDouble(figures[2]), Double.parseDouble(figures[3]));
    }

    /** Counts the losses that the service recorded, not the requests that were sent. The extra is the script's. */
    double pairs(Trial trial, int seconds, int batch, String extra) {
        return pairs(trial, 64, seconds, batch, extra);
    }

    double pairs(Trial trial, int connections, int seconds, int batch, String extra) {
        long before = trial.status().path("losses").asLong();
        long start = System.nanoTime();
        run(connections, seconds, "pairs", trial.path(), String.valueOf(batch), extra);
        // It queues behind the requests that wrk left in flight, which must not spill into the next measure.
        trial.decide();
        long end = System.nanoTime();
        return (trial.status().path("losses").asLong() - before) * 1e9 / (end - start);
    }
}
