package dev.tailbound.history;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.Reported;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.http.Body;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Losses that were gathered for an experiment, outside its lock. The file is null for observations and evidence. */
record PastLosses(
        Experiment experiment,
        History history,
        long skipped,
        Warnings warnings,
        @Nullable LossFile file) {
    static final String NO_ROOM = "had a segment for which the experiment has no room, and counted only in common.";

    static PastLosses ofJson(Experiment experiment, History history, Source json, Options options) throws IOException {

        if (java.nio.file.Files.size(json.path()) > (long) JsonBodies.MAX_MEGABYTES * Body.MEGABYTE) {
            throw Body.tooLarge(JsonBodies.MAX_MEGABYTES);
        }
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
        return reported.outcome(experiment, observation.segment(), false);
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
                List<MetricEvidence> into = item.segment() == null ? history.all() : history.of(item.segment());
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
}
