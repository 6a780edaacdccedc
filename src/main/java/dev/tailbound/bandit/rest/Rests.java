package dev.tailbound.bandit.rest;

import static java.util.Objects.requireNonNullElseGet;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says which arms have to rest because they give no answer. Without safeguards none does. */
public record Rests(Learner common) {
    /** False when no arm can be resting, which spares asking for each. */
    public boolean mayApply() {
        return common.settings().safeguards()
                && (common.notes().mayHave(Refusals.NOTE) || common.notes().mayHave(Cancellations.NOTE));
    }

    /** Whether the next round has to pass over the arm. */
    public boolean isResting(int arm) {
        return backoffs(arm).stream().anyMatch(backoff -> backoff.restsIn(common.rounds() + 1));
    }

    /** Whether the arm gets only trial calls, between rests. */
    public boolean isOnTrial(int arm) {
        return !backoffs(arm).isEmpty();
    }

    /** Whether the arm has turned away its trial calls too. */
    public boolean isRefusing(int arm) {
        return refusals(arm).filter(UnansweredRun::isConfirmed).isPresent();
    }

    /** Whether the arm's trial calls go unused too, while the other arms' calls are used. */
    public boolean isUnused(int arm) {
        return cancellations(arm).filter(UnansweredRun::isConfirmed).isPresent();
    }

    /** The traffic has counted the decision. */
    public void noteDecision(int arm) {
        for (Backoff backoff : backoffs(arm)) {
            if (backoff.noteDecision(common.rounds())) {
                common.changes().storeWithNextCommit(arm);
            }
        }
    }

    /** To be called before the learner counts the outcome, while it still knows the round of the arm's previous report. */
    public void noteOutcome(Call call, Outcome outcome) {
        int arm = call.arm();
        if (outcome.ending() == Outcome.Ending.ANSWERED) {
            reset(arm);
        } else if (outcome.ending() == Outcome.Ending.ABANDONED) {
            noteUnused(call, true);
        } else if (!outcome.wasRefused()) {
            // A failure or a timeout is a loss, and the evidence takes it from here.
            endRunOfCancellations(arm);
        } else if (common.settings().safeguards()) {
            common.notes().findOrCreate(arm, Refusals.NOTE).add(call, common.rounds(), lastReportRound(arm));
        }
    }

    public void noteCancellation(Call call) {
        noteUnused(call, false);
    }

    /** Ends the arm's rests. That works while the safeguards are off too, or an old run would return with them. */
    public void reset(int arm) {
        common.notes().remove(arm, Refusals.NOTE);
        endRunOfCancellations(arm);
    }

    private void endRunOfCancellations(int arm) {
        Cancellations cancellations = common.notes().find(arm, Cancellations.NOTE);
        if (cancellations != null) {
            cancellations.endRun(common.rounds());
        }
    }

    private void noteUnused(Call call, boolean hasALoss) {
        if (!common.settings().safeguards() || call.isObserved()) {
            return;
        }
        int arm = call.arm();
        Cancellations cancellations = common.notes().findOrCreate(arm, Cancellations.NOTE);
        if (cancellations.add(call, hasALoss, common.traffic(), lastReportRound(arm))) {
            Endings others = IntStream.range(0, common.traffic().served().length)
                    .filter(other -> other != arm)
                    .mapToObj(this::endings)
                    .reduce(Endings.NONE, Endings::plus);
            cancellations.judge(common.rounds(), endings(arm), others);
        }
    }

    private Endings endings(int arm) {
        return requireNonNullElseGet(common.notes().find(arm, Cancellations.NOTE), Cancellations::new)
                .endings(common.traffic().of(arm));
    }

    private List<Backoff> backoffs(int arm) {
        if (!mayApply()) {
            return List.of();
        }
        List<Backoff> backoffs = new ArrayList<>();
        refusals(arm).map(UnansweredRun::backoff).ifPresent(backoffs::add);
        cancellations(arm).map(UnansweredRun::backoff).ifPresent(backoffs::add);
        return backoffs;
    }

    private Optional<UnansweredRun> refusals(int arm) {
        return find(arm, Refusals.NOTE).map(Refusals::run);
    }

    private Optional<UnansweredRun> cancellations(int arm) {
        return find(arm, Cancellations.NOTE).map(Cancellations::run);
    }

    private <T> Optional<T> find(int arm, Notes.Tag<T> tag) {
        return Optional.ofNullable(mayApply() ? common.notes().find(arm, tag) : null);
    }

    private long lastReportRound(int arm) {
        return common.unanswered().backlog(arm).lastReportRound();
    }
}
