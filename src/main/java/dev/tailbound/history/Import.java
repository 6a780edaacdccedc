package dev.tailbound.history;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.files.LossFile;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.state.ExperimentState;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Merges past losses into the posteriors. However many they were, this takes one short turn. */
record Import(PastLosses losses, String digest, ChangeLog changes) implements Command<ExperimentState, Imported> {
    @Override
    public int size() {
        return losses.history().size();
    }

    @Override
    public long work(ExperimentState state) {
        return (long) size() * Summary.MAX_CENTROIDS;
    }

    @Override
    public Imported apply(Turn<ExperimentState> turn) {
        Experiment experiment = turn.state().experiment();
        if (!isStill(experiment)) {
            throw ProblemType.EXPERIMENT_NOT_FOUND.because(
                    "The experiment was deleted during the upload. Send the history again for the new one.");
        }
        if (losses.history().wouldOverflow(turn.state().learners())) {
            throw Problem.at(
                    "/evidence",
                    "With these counts the experiment would have more than 1e18 losses. Send smaller counts.");
        }
        Imported reply = new Imported(losses.history().count(), losses.skipped(), warningsInTransaction());
        losses.history().teach(turn.state().learners());
        if (reply.imported() > 0) {
            changes.recordInTransaction(
                    experiment, turn.state().rounds(), Map.of("imported", reply.imported()), digest);
        }
        return reply;
    }

    /** Changes nothing. */
    Imported previewInTransaction() {
        Experiment experiment = losses.experiment();
        MetricEvidence metricEvidence = losses.history().all().get(0);
        List<Imported.ArmPreview> arms = IntStream.range(0, metricEvidence.arms())
                .filter(arm -> metricEvidence.arm(arm).count() > 0)
                .mapToObj(arm -> {
                    Profile profile = experiment
                            .settings()
                            .policy()
                            .model()
                            .profile(metricEvidence.arm(arm), experiment.budget());
                    return new Imported.ArmPreview(
                            experiment.armName(arm),
                            metricEvidence.arm(arm).count(),
                            profile.mean(),
                            profile.risk(),
                            losses.history().failed(arm),
                            losses.history().leftOut(arm));
                })
                .toList();
        LossFile file = losses.file();
        return new Imported(
                losses.history().count(),
                losses.skipped(),
                warningsInTransaction(),
                true,
                file == null ? List.of() : file.columns(),
                file == null ? null : file.armColumn(),
                file == null ? null : file.lossColumn(),
                arms,
                losses.warnings().suggestions());
    }

    private List<String> warningsInTransaction() {
        List<String> warnings = new ArrayList<>(losses.warnings().list());
        changes.lastImport(losses.experiment(), digest)
                .ifPresent(
                        at -> warnings.add(
                                0,
                                "The same file was imported before, at " + at.truncatedTo(ChronoUnit.SECONDS)
                                        + ", and importing it again counts its losses twice. To undo that, reset its arms and import it once."));
        return warnings;
    }

    /** After a failover, an id or an arm's position can have been given out again. */
    private boolean isStill(Experiment now) {
        Experiment then = losses.experiment();
        return now.id() == then.id()
                && now.createdAt().equals(then.createdAt())
                && now.arms().size() >= then.arms().size()
                && IntStream.range(0, then.arms().size())
                        .allMatch(arm -> now.armName(arm).equals(then.armName(arm)));
    }
}
