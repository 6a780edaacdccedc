package dev.tailbound.files.layout;

import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses between the tool that the user named as the source, and another tool whose export the file resembles. */
public final class ToolChoice {
    private final Options given;
    private final Row header;
    private final Warnings warnings;
    private final @Nullable KnownTool named;
    private final @Nullable KnownTool resembled;
    private boolean usesNamedLoss;
    private boolean usesResembledLoss;

    public ToolChoice(Options given, Row header, Warnings warnings) {
        String source = given.get(Option.SOURCE);
        this.given = given;
        this.header = header;
        this.warnings = warnings;
        this.named = source == null ? null : WireName.parse(KnownTool.class, source);
        this.resembled =
                KnownTool.recognise(header).filter(tool -> tool != named).orElse(null);
    }

    /** Adds the chosen tool's defaults to the user's options. Must be called before any question about the loss. */
    public Options completeOptions() {
        Options options = named != null ? named.withDefaults(given, header, warnings) : withResembledColumns();
        usesNamedLoss = named != null && named.hasLossColumnsOf(options, header);
        usesResembledLoss = resembled != null && resembled.hasLossColumnsOf(options, header);
        return options;
    }

    /** The unit of the losses if they come from a tool's own column, and otherwise null. */
    public @Nullable String lossUnit() {
        if (named != null) {
            return usesNamedLoss ? named.unit : null;
        }
        return resembled != null && usesResembledLoss && !given.has(Option.LOSS_COLUMN) ? resembled.unit : null;
    }

    public void warnIfLossIsOverridden() {
        if (named != null && given.has(Option.LOSS_COLUMN) && !usesNamedLoss) {
            warnings.add(
                    "The losses are not those that the source names, and were read in whatever unit their column has.");
        }
    }

    public void warnIfToolWouldHelp(boolean hasSuspectColumn) {
        if (resembled != null && (hasSuspectColumn || !usesResembledLoss)) {
            warnings.add(suggestResembled());
        }
    }

    /** Records the advice to name the resembled tool, and returns the hint for a message, or "" without such a tool. */
    public String suggestResembled() {
        return resembled == null ? "" : resembled.suggest(given, warnings);
    }

    /** A user who writes the conditions or names a start column still need not name the tool's usual columns. */
    private Options withResembledColumns() {
        if (resembled == null
                || Stream.of(Option.WHERE, Option.FAILED_WHEN, Option.START_COLUMN)
                        .noneMatch(given::has)) {
            return given;
        }
        Map<Option, List<String>> defaults = resembled.defaultColumns(given, header);
        defaults.forEach((option, names) -> names.forEach(
                name -> warnings.add(UserText.quoted(name) + " was taken as the " + option.parameter() + ".")));
        return given.with(defaults);
    }
}
