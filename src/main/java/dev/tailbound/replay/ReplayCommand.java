package dev.tailbound.replay;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.experiment.Aim;
import dev.tailbound.files.FileFlags;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.ReadContext;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

// Picocli fills in the fields.
@SuppressWarnings({"NullAway.Init", "FieldCanBeFinal"})
@CommandLine.Command(
        name = "java -jar tailbound.jar replay",
        sortOptions = false,
        showDefaultValues = true,
        usageHelpWidth = 100,
        description =
                "Creates an experiment on a running service, answers each decision with a random row of the chosen arm, and prints where the traffic went.")
public final class ReplayCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "CSV, JSON, JSON Lines, .xlsx or psql output, with arms and losses.")
    private Path file;

    @Option(
            names = "--tau",
            required = true,
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "The budget for CVaR, in the losses' unit.")
    private double tau;

    @Option(names = "--alpha", description = "0.95 limits the mean of the worst 5%% of losses.")
    private double alpha = 0.95;

    @Option(names = "--rounds", description = "Decisions to make.")
    private int rounds = 10_000;

    @Option(names = "--batch", description = "Decisions per call, up to 1000.")
    private int batch = 50;

    @Option(names = "--seed", description = "The same seed gives the same replay.")
    private long seed = 0;

    @Option(names = "--policy", description = "cvar-ts-empirical, cvar-ts-gaussian or cvar-ts-paper.")
    private String policy = "cvar-ts-empirical";

    @Option(names = "--url", description = "The service. A key for it goes in TAILBOUND_API_KEY.")
    private String url = "http://localhost:8080";

    @Option(names = "--key", description = "The new experiment's key; generated if absent.")
    private @Nullable String key;

    @Option(names = "--minimize", description = "The column whose mean is minimised.")
    private String minimize = Aim.LOSS;

    @Option(
            names = "--budget",
            paramLabel = "COLUMN:ALPHA:TAU",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "A budget for another column, as in error:0:0.02. It can be repeated.")
    private List<String> budgets = new ArrayList<>();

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

    public static int run(String... arguments) {
        return commandLine().execute(arguments);
    }

    static CommandLine commandLine() {
        return new CommandLine(new ReplayCommand()).setExpandAtFiles(false);
    }

    @Override
    public Integer call() {
        try {
            replay(command.commandLine().getOut(), command.commandLine().getErr());
            return 0;
        } catch (ReplayFailure | FileFault e) {
            command.commandLine().getErr().println(e.getMessage());
            return 1;
        }
    }

    private void replay(PrintWriter out, PrintWriter progress) {
        if (rounds < 1 || batch < 1 || batch > 1000) {
            throw new ReplayFailure("--rounds must be at least 1, and --batch from 1 to 1000.");
        }
        Aim aim = new Aim(minimize, budgets.stream().map(ReplayCommand::limit).toList());
        Recording recording = read(aim, out);
        ServiceClient service = new ServiceClient(url, System.getenv("TAILBOUND_API_KEY"));
        String path = "/" + create(service, recording, aim);
        TrafficReport report = new TrafficReport(recording, aim, Budget.cvar(alpha, tau), rounds);
        // The service keys its own streams from the seed itself.
        Dice dice = new Dice().key(Dice.mix(seed, 0), 0);
        for (int played = 0; played < rounds; ) {
            List<Map<String, Object>> losses = new ArrayList<>();
            for (JsonNode decision : service.post(
                            path + "/decisions/batch", Map.of("count", Math.min(batch, rounds - played)))
                    .path("decisions")) {
                int arm = recording.arms().indexOf(decision.path("arm").asString());
                report.count(arm);
                double[] values = recording.draw(arm, dice);
                losses.add(Map.of(
                        "decisionId",
                        decision.path("id").asString(),
                        "loss",
                        values[0],
                        "metrics",
                        aim.named(Values.of(values))));
            }
            service.post(path + "/losses/batch", Map.of("losses", losses));
            if (10L * (played + losses.size()) / rounds > 10L * played / rounds) {
                progress.printf("Played %d of %d rounds%n", played + losses.size(), rounds);
            }
            played += losses.size();
        }
        report.print(out);
        progress.println("Status: " + service.urlOf(path + "/status"));
    }

    private static Aim.Limit limit(String written) {
        Matcher parts = Pattern.compile("(.+):([\\d.]+):([-+\\d.eE]+)").matcher(written);
        try {
            if (parts.matches()) {
                return new Aim.Limit(
                        parts.group(1), Double.parseDouble(parts.group(2)), Double.parseDouble(parts.group(3)));
            }
        } catch (NumberFormatException e) {
            // Reported below, like any other wrong form.
        }
        throw new ReplayFailure("--budget must look like error:0:0.02, not " + UserText.quoted(written) + ".");
    }

    private Recording read(Aim aim, PrintWriter out) {
        if (!Files.isRegularFile(file)) {
            throw new ReplayFailure("There is no file at " + file + ".");
        }
        try {
            List<String> metrics = aim.metrics();
            Options options = fileFlags.options();
            LossFile opened = LossFile.open(
                    new Source(file, Long.MAX_VALUE),
                    options,
                    ReadContext.withoutExperiment(metrics.subList(1, metrics.size())));
            Recording recording = Recording.read(opened, metrics.size(), fileFlags.failureLoss(options, tau));
            opened.warnOfScale(tau, "the budget");
            opened.warnings().list().forEach(warning -> out.println("Warning: " + warning));

            return recording;
        } catch (IOException e) {
            throw new ReplayFailure("The file " + file + " cannot be read: " + e);
        }
    }

    private String create(ServiceClient service, Recording recording, Aim aim) {
        String chosen =
                requireNonNullElse(key, "replay-" + UUID.randomUUID().toString().substring(0, 8));
        service.post(
                        "",
                        Map.of(
                                "key",
                                chosen,
                                "arms",
                                recording.arms(),
                                "alpha",
                                alpha,
                                "tau",
                                tau,
                                "policy",
                                policy,
                                "riskMeasure",
                                "cvar",
                                "seed",
                                seed,
                                "minimize",
                                aim.minimize(),
                                "budgets",
                                aim.budgets()))
                .path("warnings")
                .forEach(warning -> command.commandLine().getErr().println(warning.asString()));
        if (service.get("/" + chosen + "/status").path("decisions").asLong() > 0) {
            throw new ReplayFailure("The experiment " + chosen + " already has decisions. Choose another --key.");
        }
        return chosen;
    }
}
