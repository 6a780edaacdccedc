package dev.tailbound.simulation;

import dev.tailbound.experiment.SharedFields;
import dev.tailbound.files.FileFlags;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.http.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

// Picocli fills in the fields.
@SuppressWarnings({"NullAway.Init", "FieldCanBeFinal"})
@CommandLine.Command(
        name = "java -jar tailbound.jar backtest",
        sortOptions = false,
        showDefaultValues = true,
        usageHelpWidth = 100,
        description = "Tells from a log of calls what Tailbound would have saved. It needs no service and no database.")
public final class BacktestCommand implements Callable<Integer> {
    private static final String ROW = "%-28s %14s %14s%n";

    @Parameters(
            paramLabel = "FILE",
            description = "CSV, JSON, JSON Lines, .xlsx or psql output, with a row for each call.")
    private Path file;

    @Option(
            names = "--tau",
            required = true,
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "The budget for the worst calls' average, in the losses' unit. Times are in milliseconds.")
    private double tau;

    @Option(names = "--alpha", description = "0.95 limits the average of the worst 5%% of calls.")
    private double alpha = SharedFields.DEFAULT_ALPHA;

    @Option(names = "--seed", description = "The same seed gives the same result.")
    private long seed = 0;

    @Option(names = "--json", description = "Prints the result as the API gives it.")
    private boolean json;

    @CommandLine.Mixin
    private FileFlags fileFlags = new FileFlags();

    @SuppressWarnings("unused")
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    private boolean help;

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec command;

    private int tenthsShown;

    public static int run(String... arguments) {
        return commandLine().execute(arguments);
    }

    static CommandLine commandLine() {
        return new CommandLine(new BacktestCommand()).setExpandAtFiles(false);
    }

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        PrintWriter progress = command.commandLine().getErr();
        try {
            Backtest.Settings settings = BacktestReader.settings(tau, alpha, seed);
            if (!Files.isRegularFile(file)) {
                throw new FileFault("There is no file at " + file + ".");
            }
            progress.println("Reading the log");
            Backtest backtest =
                    BacktestReader.read(new Source(file, Long.MAX_VALUE), fileFlags.options(), settings, none -> {});
            BacktestResult result = new Backtester(backtest, share -> show(share, progress)).run();
            if (json) {
                out.println(Json.MAPPER.writeValueAsString(result));
            } else {
                print(result, out);
            }
            return 0;
        } catch (FileFault e) {
            progress.println(e.getMessage());
        } catch (IOException e) {
            progress.println("The file " + file + " cannot be read: " + e);
        }
        return 1;
    }

    private void show(double share, PrintWriter progress) {
        if ((int) (10 * share) > tenthsShown) {
            tenthsShown = (int) (10 * share);
            progress.println("Replayed " + 10 * tenthsShown + "%");
        }
    }

    private static void print(BacktestResult result, PrintWriter out) {
        result.warnings().forEach(warning -> out.printf("Warning: %s%n%n", warning));
        out.println("The backtest assumes:");
        result.assumptions().forEach(assumption -> out.println("- " + assumption));
        out.printf("%n%s%n%s%n%n", result.summary(), result.conclusion());

        SimulationResult.BalancerResult logged = result.simulation().balancers().get(0);
        PolicyResult tailbound = result.simulation().results().get(0);
        BiConsumer<String, Function<PolicyResult.Served, String>> row = (name, figure) ->
                out.printf(ROW, name, figure.apply(logged.served()), figure.apply(tailbound.served()));
        out.printf(ROW, "", "Your log", "Tailbound");
        row.accept("Mean", served -> Amounts.of(served.mean(), result.unit()));
        row.accept("p95", served -> Amounts.of(served.p95(), result.unit()));
        row.accept("Risk", served -> Amounts.of(served.risk(), result.unit()));
        row.accept("Failures", served -> Amounts.percent(served.failureRate()));
        out.printf("%nShare of the calls%n");
        IntStream.range(0, logged.traffic().size())
                .boxed()
                .sorted(Comparator.comparing(arm -> -tailbound.traffic().get(arm)))
                .forEach(arm -> out.printf(
                        ROW,
                        result.simulation().instance().arms().get(arm).key(),
                        Amounts.percent(logged.traffic().get(arm)),
                        Amounts.percent(tailbound.traffic().get(arm))));
        out.flush();
    }
}
