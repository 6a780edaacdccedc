package dev.tailbound.history;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.LossRange;
import dev.tailbound.experiment.Setting;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.LossRow;
import dev.tailbound.files.ReadContext;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers a file's calls for an experiment. */
final class FileImport {
    private FileImport() {}

    /** {@code learnedSize} is the usual size of the experiment's losses so far, or 0. */
    static PastLosses read(Experiment experiment, History history, Source source, Options options, double learnedSize)
            throws IOException {
        ArmNames names = new ArmNames(experiment);
        List<String> metrics = experiment.aim().metrics();
        LossFile file = LossFile.open(
                source,
                options,
                new ReadContext(
                        metrics.subList(1, metrics.size()),
                        name -> names.find(name) != null,
                        experiment.settings().get(Setting.UNIT)));
        Map<String, Integer> positions = positionsOf(file, names, experiment, options);
        long rows = positions.keySet().stream().mapToLong(file::callsOf).sum();
        boolean forgets = experiment.settings().halfLife() != null;
        file.read(row -> {
            long position =
                    forgets && !Double.isNaN(row.timeRank()) ? Math.max(1, Math.round(row.timeRank() * rows)) : 0;
            if (!history.add(
                    requireNonNull(positions.get(row.arm())),
                    checkedSegment(row),
                    outcome(row, experiment, options),
                    position)) {
                file.warnings().addRow(row.line(), PastLosses.NO_ROOM);
            }
        });
        if (forgets && (file.isGroupedByArm() || options.has(Option.TIME_COLUMN))) {
            history.closeAt(rows);
        }
        positions.forEach((name, arm) -> history.countLeftOut(arm, file.leftOutOf(name)));
        warnOfScale(file, experiment, learnedSize);
        warnOfOrder(file, forgets, options);
        if (!options.has(Option.SEGMENT_COLUMN)
                && file.columns().contains("segment")
                && !"segment".equals(file.armColumn())) {
            file.warnings()
                    .add("The column of segments was not read. To read it, add "
                            + options.advice(Option.SEGMENT_COLUMN, "segment"));
        }
        return new PastLosses(experiment, history, file.skipped(), file.warnings(), file);
    }

    private static Map<String, Integer> positionsOf(
            LossFile file, ArmNames names, Experiment experiment, Options options) {
        Map<String, Long> lines = file.firstLineByArm();
        List<String> unknown =
                lines.keySet().stream().filter(name -> names.find(name) == null).toList();
        if (!unknown.isEmpty()) {
            String skip = options.advice(Option.UNKNOWN_ARMS, "skip");
            file.warnings().suggest(skip);
            throw file.withHints(FileFault.atLine(
                    requireNonNull(lines.get(unknown.get(0))),
                    ArmNames.unknown(unknown, experiment) + ". Or add " + skip + " to leave those rows out"));
        }
        return lines.keySet().stream()
                .collect(Collectors.toMap(name -> name, name -> requireNonNull(names.find(name))));
    }

    private static Outcome outcome(LossRow row, Experiment experiment, Options options) {
        double[] values =
                row.failed() ? row.valuesWithFailureLoss(failureLoss(row, experiment, options)) : row.values();
        LossRange range = experiment.settings().lossRange();
        if (!range.contains(values[0])) {
            throw FileFault.atLine(
                    row.line(), "the loss " + range.complaint(values[0]) + ". Mend the row, or widen the range");
        }
        return new Outcome(Values.of(values), row.failed() ? Outcome.Ending.FAILED : Outcome.Ending.ANSWERED, null);
    }

    private static double failureLoss(LossRow row, Experiment experiment, Options options) {
        try {
            return options.has(Option.FAILURE_LOSS)
                    ? options.number(Option.FAILURE_LOSS)
                    : experiment.failureLoss(row.segment(), "/failed");
        } catch (Problem noDefault) {
            throw FileFault.atLine(
                    row.line(),
                    "a call failed, and 3 × tau makes no sense as its loss in this experiment. Say what a failure counts as, with failureLoss");
        }
    }

    /** Under other measures, tau is not on the scale of the losses. */
    private static void warnOfScale(LossFile file, Experiment experiment, double learnedSize) {
        Budget budget = experiment.budget();
        if (!file.warnOfScale(learnedSize, "those that the experiment has learned from")
                && budget.measure() == RiskMeasure.CVAR) {
            file.warnOfScale(budget.tau(), "the budget");
        }
    }

    private static void warnOfOrder(LossFile file, boolean forgets, Options options) {
        String backward = file.descendingTimeColumn();
        if (backward != null) {
            file.warnings()
                    .add("The times in " + UserText.quoted(backward)
                            + " run backwards, but the last row was taken for the newest, which matters under a halfLife. To go by the times, add "
                            + options.advice(Option.TIME_COLUMN, backward));
        }
        if (forgets && file.isGroupedByArm()) {
            file.warnings()
                    .add(
                            "The file is grouped by arm, so each arm's rows were taken to cover the same time, oldest first. If it has times, name them with timeColumn.");
        }
    }

    private static @Nullable String checkedSegment(LossRow row) {
        if (row.segment() != null && !SharedFields.isSegment(row.segment())) {
            throw FileFault.atLine(
                    row.line(),
                    "the segment " + UserText.quoted(row.segment()) + " has a control character, or more than "
                            + SharedFields.MAX_SEGMENT_LENGTH + " characters. Check the segment column");
        }
        return row.segment();
    }
}
