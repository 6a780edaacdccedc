package dev.tailbound.history;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.LossRange;
import dev.tailbound.experiment.Reported;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.files.FileFault;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.LossRow;
import dev.tailbound.files.Option;
import dev.tailbound.files.Options;
import dev.tailbound.files.Source;
import dev.tailbound.files.Warnings;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Losses that were gathered for an experiment, outside its lock. The file is null for JSON. */
record PastLosses(
        Experiment experiment,
        History history,
        long skipped,
        Warnings warnings,
        @Nullable LossFile file) {
    private static final String NO_ROOM =
            "had a segment for which the experiment has no room, and counted only in common.";

    static PastLosses ofJson(Experiment experiment, History history, Source json, Options options) throws IOException {

        Warnings warnings = new Warnings();
        Map<String, Long> unknown = new TreeMap<>();
        try (InputStream in = json.open()) {
            JsonItems.read(in, "observations", field -> {
                Observation observation = Observation.read(field);
                if (options.is(Option.UNKNOWN_ARMS, "skip") && experiment.positionOf(observation.arm()) == null) {
                    unknown.merge(observation.arm(), 1L, Long::sum);
                } else if (!history.add(
                        observation.checkedArm(experiment),
                        observation.segment(),
                        pastOutcome(observation, experiment),
                        0)) {
                    warnings.add("Some observations " + NO_ROOM);
                }
            });
        }
        long skipped = unknown.values().stream().mapToLong(Long::longValue).sum();
        if (skipped > 0) {
            warnings.add(skipped + " observations were skipped, because the experiment has no arm "
                    + UserText.quotedList(unknown.keySet(), 20) + ".");
        }
        return new PastLosses(experiment, history, skipped, warnings, null);
    }

    private static Outcome pastOutcome(Observation observation, Experiment experiment) {
        Reported reported = observation.reported();
        if (reported.retryAfter() != null || reported.abandoned()) {
            throw Problem.invalidField(
                    reported.pointer() + (reported.abandoned() ? "/abandoned" : "/retryAfter"),
                    "is only for live calls. Leave this one out, or send it to /observations");
        }
        return reported.outcome(experiment, observation.segment(), () -> false);
    }

    static PastLosses ofEvidence(Experiment experiment, History history, Source json, Options options)
            throws IOException {

        Warnings warnings = new Warnings();
        try (InputStream in = json.open()) {
            AtomicLong total = new AtomicLong();
            JsonItems.read(in, "evidence", field -> {
                PortableEvidence item = PortableEvidence.read(field);
                if (total.addAndGet(item.count()) > History.MOST_LOSSES) {
                    throw field.get("count").invalid("brings the sum of the counts above 1e18. Send smaller counts");
                }
                Integer arm = experiment.positionOf(item.arm());
                int metric = experiment.aim().metrics().indexOf(item.metric());
                if (arm == null && !options.is(Option.UNKNOWN_ARMS, "skip")) {
                    throw field.get("arm")
                            .invalid("is unknown: " + ArmNames.unknown(List.of(item.arm()), experiment)
                                    + ". Or add unknownArms=skip to leave it out");
                }
                List<Knowledge> into = item.segment() == null ? history.all() : history.of(item.segment());
                if (arm == null || metric < 0 || into == null) {
                    warnings.add("The evidence of "
                            + (arm == null
                                    ? "the arm " + UserText.quoted(item.arm())
                                    : metric < 0 ? "the metric " + UserText.quoted(item.metric()) : "some segments")
                            + " was left out, because this experiment has no place for it.");
                    return;
                }
                into.get(metric).adopt(arm, item.toEvidence());
                if (item.segment() != null && item.alone()) {
                    history.markAlone(item.segment());
                }
            });
        }
        history.closeAt(0);
        if (history.hasIdleEvidence()) {
            warnings.add(
                    "Some segments' evidence came without the common evidence of its arm. It is kept, but decides nothing while the segment is shared. Send the items that have no segment too.");
        }
        return new PastLosses(experiment, history, 0, warnings, null);
    }

    static PastLosses ofFile(Experiment experiment, History history, Source source, Options options)
            throws IOException {
        ArmNames names = new ArmNames(experiment);
        List<String> metrics = experiment.aim().metrics();
        LossFile file =
                LossFile.open(source, options, metrics.subList(1, metrics.size()), name -> names.find(name) != null);
        Map<String, Integer> positions = new HashMap<>();
        file.arms()
                .keySet()
                .forEach(name ->
                        Optional.ofNullable(names.find(name)).ifPresent(position -> positions.put(name, position)));
        List<String> unknown = file.arms().keySet().stream()
                .filter(name -> !positions.containsKey(name))
                .toList();
        if (!unknown.isEmpty() && !options.is(Option.UNKNOWN_ARMS, "skip")) {
            throw FileFault.atLine(
                            requireNonNull(file.arms().get(unknown.get(0))),
                            ArmNames.unknown(unknown, experiment) + ". Or add "
                                    + options.advice(Option.UNKNOWN_ARMS, "skip") + " to leave those rows out")
                    .among(file.columns());
        }
        String skippedAsUnknown =
                "skipped, because the experiment has no arm " + UserText.quotedList(unknown, 20) + ".";
        long rows = positions.keySet().stream().mapToLong(file::rowsOf).sum();
        boolean forgets = experiment.settings().halfLife() != null;

        file.read(row -> {
            Integer arm = positions.get(row.arm());
            if (arm == null) {
                file.warnings().addRow(row.line(), skippedAsUnknown);
            } else if (!history.add(
                    arm,
                    checkedSegment(row),
                    Outcome.reported(checkedValues(row, experiment)),
                    forgets && !Double.isNaN(row.place()) ? Math.max(1, Math.round(row.place() * rows)) : 0)) {
                file.warnings().addRow(row.line(), NO_ROOM);
            }
        });
        if (forgets && (file.isGroupedByArm() || options.get(Option.TIME_COLUMN) != null)) {
            history.closeAt(rows);
        }
        warnOfOrder(file, forgets, options);
        if (options.get(Option.SEGMENT_COLUMN) == null
                && file.columns().contains("segment")
                && !"segment".equals(file.armColumn())) {
            file.warnings()
                    .add("The column of segments was not read. To read it, add "
                            + options.advice(Option.SEGMENT_COLUMN, "segment"));
        }
        return new PastLosses(
                experiment,
                history,
                file.skipped() + unknown.stream().mapToLong(file::rowsOf).sum(),
                file.warnings(),
                file);
    }

    private static void warnOfOrder(LossFile file, boolean forgets, Options options) {
        String backward = file.backwardTimes();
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

    private static double[] checkedValues(LossRow row, Experiment experiment) {
        LossRange range = experiment.settings().lossRange();
        if (!range.contains(row.values()[0])) {
            throw FileFault.atLine(
                    row.line(), "the loss " + range.complaint(row.values()[0]) + ". Mend the row, or widen the range");
        }
        return row.values();
    }
}
