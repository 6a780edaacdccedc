package dev.tailbound.bandit;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.rule.ThompsonSampler;
import dev.tailbound.bandit.safeguard.Safeguards;
import dev.tailbound.bandit.safeguard.StoredWatches;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one experiment, or one segment of it, has learned and served. Not thread-safe. */
public final class Learner {
    private final LearnerSettings settings;
    private final List<MetricEvidence> metrics;
    private final Traffic traffic;
    private final Notes notes;
    private final Standings standings;
    private final Safeguards safeguards;
    private final Changes changes = new Changes();

    private final Updater updater;
    private @Nullable ThompsonSampler sampler;

    /** A learner that knows nothing. */
    public Learner(LearnerSettings settings) {
        this(
                settings,
                MetricEvidence.ofNothing(settings.goal().metrics(), settings.arms(), settings.halfLife()),
                new Traffic(settings.arms()),
                StoredWatches.NONE,
                new Notes());
    }

    public Learner(
            LearnerSettings settings,
            List<MetricEvidence> metrics,
            Traffic traffic,
            StoredWatches watches,
            Notes notes) {
        this.notes = notes;
        this.settings = settings;
        this.metrics = metrics;
        this.traffic = traffic;
        this.standings = new Standings(settings, metrics);
        this.safeguards = new Safeguards(settings.safeguards(), standings, traffic, watches, notes);
        this.updater = new Updater(metrics, traffic, standings, safeguards, notes, changes);
        // A watch that starts now must be stored with the next change, or another replica would start it later.
        IntStream.range(0, standings.arms())
                .filter(arm -> settings.safeguards() && watches.of(arm, 0) == null)
                .forEach(changes::include);
    }

    public LearnerSettings settings() {
        return settings;
    }

    /** By metric. */
    public List<MetricEvidence> metrics() {
        return metrics;
    }

    /** That of the loss. */
    public MetricEvidence losses() {
        return metrics.get(0);
    }

    public Traffic traffic() {
        return traffic;
    }

    public Notes notes() {
        return notes;
    }

    public Standings standings() {
        return standings;
    }

    public Safeguards safeguards() {
        return safeguards;
    }

    public Updater updater() {
        return updater;
    }

    public Changes changes() {
        return changes;
    }

    /** The rule's choice for the next round, among arms that are active and ascending. The standings are this learner's, as a caller meets them. */
    public Choice draw(int[] arms, Standings atLoad) {
        if (sampler == null) {
            sampler = new ThompsonSampler(settings.model(), metrics, settings.seed());
        }
        return sampler.choose(
                atLoad.goal(),
                traffic.served(),
                arms,
                traffic.rounds() + 1,
                arm -> atLoad.isCrowded(arm) ? atLoad.rank(arm) : null);
    }

    /** The next round will probe this arm. */
    public void noteProbe(int arm) {
        safeguards.noteProbe(arm);
        changes.include(arm);
    }

    public void countDecision(int arm) {
        traffic.serve(arm);
        if (safeguards.noteDecision(arm)) {
            changes.include(arm);
        }
        changes.mark();
    }

    /** The {@link #updater} must then add or skip each value. {@code isRecent} says whether they count among the recent losses. */
    public void countOutcome(Call call, Outcome outcome, boolean isRecent) {
        if (call.isObserved()) {
            traffic.addImported(call.arm(), 1);
        } else {
            traffic.settle(call, outcome, isRecent);
            safeguards.noteReport(call, outcome);
        }
        if (outcome.failed()) {
            notes.open(call.arm(), Failures.NOTE).add(outcome);
        }
    }

    /** That pending decision was not used, and will have no loss. */
    public void cancel(Call call) {
        traffic.cancel(call.arm());
        safeguards.noteCancellation(call);

        updater.markChanged(call.arm());
    }

    /** Also lets go of the posteriors, which would double the memory of a learner at rest. */
    public void markStored() {
        changes.clear();
        sampler = null;
    }
}
