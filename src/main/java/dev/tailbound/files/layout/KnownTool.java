package dev.tailbound.files.layout;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.Condition;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.WireName;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A program whose export is known, with the parameters that read the export. A parameter is ignored if the file lacks
 * its column, so a tool can list the columns of several versions, the best first.
 */
enum KnownTool {
    K6("k6", "ms", """
        armColumn=name armColumn=data.tags.name armColumn=url armColumn=data.tags.url
        lossColumn=metric_value lossColumn=data.value
        where=metric_name=http_req_duration where=metric=http_req_duration where=type=Point
        failedWhen=expected_response=false failedWhen=data.tags.expected_response=false"""),
    JMETER("JMeter", "ms", "armColumn=label lossColumn=elapsed failedWhen=success=false"),
    // A code of 0 means that no response came.
    ENVOY("Envoy", "ms", """
        armColumn=upstream_cluster armColumn=upstream_host lossColumn=duration
        failedWhen=response_code>=500 failedWhen=response_code=429 failedWhen=response_code=0"""),
    LITELLM("LiteLLM", "ms", """
        armColumn=model_id armColumn=model startColumn=startTime endColumn=endTime
        where=cache_hit!=true failedWhen=status=failure failedWhen=metadata.status=failure"""),
    NGINX("nginx", "s", """
            armColumn=upstream_addr lossColumn=upstream_response_time
            failedWhen=upstream_status>=500 failedWhen=upstream_status=429""");

    private static final List<Option> LOSS_OPTIONS =
            List.of(Option.LOSS_COLUMN, Option.START_COLUMN, Option.END_COLUMN);

    /** The unit of its losses. */
    final String unit;

    private final String title;
    private final String parameters;

    KnownTool(String title, String unit, String parameters) {
        this.unit = unit;
        this.title = title;
        this.parameters = parameters;
    }

    static Optional<KnownTool> recognise(Row header) {
        return Stream.of(values()).filter(tool -> tool.fits(header)).findFirst();
    }

    /** Adds the tool's defaults to the user's options. A user's {@code where} replaces the default for its column. */
    Options withDefaults(Options given, Row header, Warnings warnings) {
        Map<Option, List<String>> defaults = defaultColumns(given, header);
        if (!given.has(Option.FAILED_WHEN)) {
            defaults.put(Option.FAILED_WHEN, valuesFor(Option.FAILED_WHEN, header));
        }
        List<String> where = new ArrayList<>(valuesFor(Option.WHERE, header));
        given.all(Option.WHERE).forEach(own -> where.removeIf(each -> Cells.isSameName(columnIn(own), columnIn(each))));
        where.addAll(given.all(Option.WHERE));
        defaults.put(Option.WHERE, where);
        Options all = given.with(defaults);
        if (!all.has(Option.ARM_COLUMN) || !namesTheLoss(all)) {
            throw given.fault(
                    Option.SOURCE,
                    "says that this is an export of " + title
                            + ", but the file lacks the columns of one. Leave it out, and name the columns");
        }
        if (!all.has(Option.FAILED_WHEN)) {
            warnings.add("The file lacks the column in which " + title
                    + " marks failures, so no call counts as failed. Name one with failedWhen.");
        }
        return all;
    }

    /** Returns the tool's columns for the arm and the loss, unless the user has named those columns. */
    Map<Option, List<String>> defaultColumns(Options given, Row header) {
        Map<Option, List<String>> defaults = new EnumMap<>(Option.class);
        if (!given.has(Option.ARM_COLUMN)) {
            defaults.put(Option.ARM_COLUMN, valuesFor(Option.ARM_COLUMN, header));
        }
        boolean hasOnlyStartOrEnd = given.has(Option.START_COLUMN) != given.has(Option.END_COLUMN);
        LOSS_OPTIONS.stream()
                .filter(option ->
                        hasOnlyStartOrEnd ? option != Option.LOSS_COLUMN && !given.has(option) : !namesTheLoss(given))
                .forEach(option -> defaults.put(option, valuesFor(option, header)));
        return defaults;
    }

    /** Whether the options take the loss from the same columns as the tool's defaults do. */
    boolean hasLossColumnsOf(Options options, Row header) {
        return LOSS_OPTIONS.stream().allMatch(option -> options.all(option).equals(valuesFor(option, header)));
    }

    /** Records the advice to name this tool, and returns the hint that goes with the advice. */
    String suggest(Options options, Warnings warnings) {
        String advice = options.advice(Option.SOURCE, WireName.of(this));
        warnings.suggest(advice);
        return "The file looks like an export of " + title + ". To read it as one, use " + advice
                + " in place of any column for the loss.";
    }

    private boolean fits(Row header) {
        Predicate<Option> has = option -> !valuesFor(option, header).isEmpty();
        return has.test(Option.ARM_COLUMN)
                && (has.test(Option.LOSS_COLUMN) || (has.test(Option.START_COLUMN) && has.test(Option.END_COLUMN)))
                && (has.test(Option.WHERE) || has.test(Option.FAILED_WHEN));
    }

    private static boolean namesTheLoss(Options options) {
        return LOSS_OPTIONS.stream().anyMatch(options::has);
    }

    private List<String> valuesFor(Option option, Row header) {
        String prefix = option.parameter() + "=";
        return Stream.of(parameters.split("\\s"))
                .filter(each -> each.startsWith(prefix))
                .map(each -> each.substring(prefix.length()))
                .filter(value -> !header.columnsNamed(option.isCondition() ? columnIn(value) : value)
                        .isEmpty())
                .limit(option.isCondition() ? Long.MAX_VALUE : 1)
                .toList();
    }

    private static String columnIn(String condition) {
        return requireNonNull(Condition.parse(condition)).column();
    }
}
