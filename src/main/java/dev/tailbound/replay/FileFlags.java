package dev.tailbound.replay;

import dev.tailbound.files.Options;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** How to read the file. Picocli fills in the fields. */
@SuppressWarnings("FieldCanBeFinal")
final class FileFlags {
    @CommandLine.Option(names = "--arm-column", description = "The column of arms.")
    private @Nullable String armColumn;

    @CommandLine.Option(names = "--loss-column", description = "The column of losses.")
    private @Nullable String lossColumn;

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

    Options options() {
        return Options.ofCommandLine(option -> switch (option) {
            case ARM_COLUMN -> armColumn;
            case LOSS_COLUMN -> lossColumn;
            case LAYOUT -> layout;
            case EMPTY_LOSS -> emptyLoss;
            case DECIMAL -> decimal == null ? null : decimal.toLowerCase(Locale.ROOT);
            case CHARSET -> charset;
            case SHEET -> sheet;
            case TIME_COLUMN, SEGMENT_COLUMN, UNKNOWN_ARMS, DATE_ORDER -> null;
        });
    }
}
