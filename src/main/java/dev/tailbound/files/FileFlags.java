package dev.tailbound.files;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** How to read the file. Picocli fills in the fields. */
@SuppressWarnings("FieldCanBeFinal")
public final class FileFlags {
    @CommandLine.Option(
            names = "--source",
            description = "The tool that wrote the file: k6, jmeter, envoy, litellm or nginx.")
    private @Nullable String source;

    @CommandLine.Option(
            names = "--arm-column",
            description = "The column of arms. Several are joined by a slash.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private List<String> armColumn = new ArrayList<>();

    @CommandLine.Option(names = "--loss-column", description = "The column of losses.")
    private @Nullable String lossColumn;

    @CommandLine.Option(
            names = "--start-column",
            description = "With --end-column: the loss is the time between the two.")
    private @Nullable String startColumn;

    @CommandLine.Option(names = "--end-column", description = "The column of ends.")
    private @Nullable String endColumn;

    @CommandLine.Option(names = "--count-column", description = "The column that says how many calls a row stands for.")
    private @Nullable String countColumn;

    @CommandLine.Option(names = "--time-column", description = "The column of the calls' times, for a backtest.")
    private @Nullable String timeColumn;

    @CommandLine.Option(names = "--date-order", description = "dmy or mdy, for dates that leave it open.")
    private @Nullable String dateOrder;

    @CommandLine.Option(
            names = "--loss-unit",
            description = "s, ms, us or ns: the unit of losses that are plain numbers.")
    private @Nullable String lossUnit;

    @CommandLine.Option(names = "--duration-unit", description = "ms or s: the unit that times are converted to.")
    private @Nullable String durationUnit;

    @CommandLine.Option(
            names = "--where",
            description = "Keeps the rows that meet this, as in type=call. It can be repeated.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private List<String> where = new ArrayList<>();

    @CommandLine.Option(
            names = "--failed-when",
            description = "Marks failed calls, as in status>=500. It can be repeated.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private List<String> failedWhen = new ArrayList<>();

    @CommandLine.Option(names = "--failure-loss", description = "What a failure counts as; 3 times tau if absent.")
    private @Nullable String failureLoss;

    @CommandLine.Option(
            names = "--unknown-arms",
            description = "skip, to leave out notes and other names that have no loss.")
    private @Nullable String unknownArms;

    @CommandLine.Option(names = "--layout", description = "wide, for a column for each arm.")
    private @Nullable String layout;

    @CommandLine.Option(names = "--empty-loss", description = "The loss of a row that has none.")
    private @Nullable String emptyLoss;

    @CommandLine.Option(names = "--decimal", description = "point or comma, for a file that leaves it open.")
    private @Nullable String decimal;

    @CommandLine.Option(
            names = "--charset",
            description = "The file's encoding, if it is not UTF-8, UTF-16 or Windows-1252.")
    private @Nullable String charset;

    @CommandLine.Option(names = "--sheet", description = "The workbook's sheet.")
    private @Nullable String sheet;

    public Options options() {
        Map<Option, List<String>> repeated =
                Map.of(Option.ARM_COLUMN, armColumn, Option.WHERE, where, Option.FAILED_WHEN, failedWhen);
        return Options.ofCommandLine(option ->
                repeated.getOrDefault(option, Stream.ofNullable(single(option)).toList()));
    }

    public double failureLoss(Options options, double tau) {
        if (failureLoss == null && tau <= 0 && (options.has(Option.FAILED_WHEN) || options.has(Option.SOURCE))) {
            throw new FileFault("Since --tau is not positive, say what a failure counts as with --failure-loss.");
        }
        return failureLoss == null ? 3 * tau : options.number(Option.FAILURE_LOSS);
    }

    private @Nullable String single(Option option) {
        return switch (option) {
            case LOSS_COLUMN -> lossColumn;
            case LAYOUT -> layout;
            case EMPTY_LOSS -> emptyLoss;
            case DECIMAL -> decimal == null ? null : decimal.toLowerCase(Locale.ROOT);
            case CHARSET -> charset;
            case SHEET -> sheet;
            case SOURCE -> source;
            case START_COLUMN -> startColumn;
            case END_COLUMN -> endColumn;
            case DURATION_UNIT -> durationUnit;
            case FAILURE_LOSS -> failureLoss;
            case UNKNOWN_ARMS -> unknownArms;
            case LOSS_UNIT -> lossUnit;
            case COUNT_COLUMN -> countColumn;
            case TIME_COLUMN -> timeColumn;
            case DATE_ORDER -> dateOrder;
            case ARM_COLUMN, WHERE, FAILED_WHEN, SEGMENT_COLUMN -> null;
        };
    }
}
