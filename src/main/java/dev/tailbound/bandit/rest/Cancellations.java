package dev.tailbound.bandit.rest;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import org.jspecify.annotations.Nullable;

/**
 * An arm's decisions that callers cancelled or abandoned. A long run of them is the arm's doing if it would be unlikely at
 * the rate at which the other arms' decisions go unused. The arm's first rest sends traffic to those arms, which brings that
 * rate up to date. The other arms' own open runs are left out of it, since several arms can break together.
 */
final class Cancellations {
    static final Notes.Tag<Cancellations> NOTE =
            new Notes.Tag<>("cancellations", Cancellations.class, Cancellations::new);

    /** A shorter run may be one batch that a caller did not need. */
    private static final int SHORTEST_RUN = 20;

    /** Beyond this length, a run would look unlikely even among callers who cancel nearly everything. */
    private static final int LONGEST_RUN = 1000;

    /** The chance that one run of callers who cancel evenly is blamed on the arm. */
    private static final double FALSE_ALARMS = 1e-6;

    /** In rounds. One burst, as when callers were cut off, must not hide a broken arm for long. */
    private static final double BURST_HALF_LIFE = 2000;

    private @Nullable UnansweredRun run;
    private long pendingBeforeTheRun;
    private long burst;
    private long burstEndedIn;

    /** The traffic counts these calls among the losses, since they were slow enough to tell something. */
    private long abandonedWithALoss;

    private Endings latestOfOthers = Endings.NONE;
    /** The other arms' totals at the last comparison. */
    private Endings othersSoFar = Endings.NONE;

    private double othersUsedBeforeResting;

    @Nullable
    UnansweredRun run() {
        return run;
    }

    /** How the arm's decisions have ended so far, without its open run. */
    Endings endings(Traffic.Counts counts) {
        return new Endings((double) (counts.cancelled() + abandonedWithALoss), (double) counts.losses())
                .without(new Endings(run == null ? 0 : (double) run.length(), (double) abandonedWithALoss));
    }

    /** Returns whether the run is long enough to {@link #judge}. */
    boolean add(Call call, boolean hasALoss, Traffic traffic, long answeredIn) {
        long round = traffic.rounds();
        long pending = traffic.of(call.arm()).pending();
        abandonedWithALoss += hasALoss ? 1 : 0;
        if (run == null) {
            run = UnansweredRun.start(round, answeredIn);
            pendingBeforeTheRun = pending;
        }
        // Callers who cancel at once and report later leave earlier decisions pending.
        // Each of those may yet be answered, and would then have split the run.
        long overtaken = pending - pendingBeforeTheRun - (round - call.round());
        return run.add(call)
                && run.length() >= SHORTEST_RUN * (1 + Math.max(0, overtaken))
                && run.length() > 2 * longestBurst(answeredIn);
    }

    /**
     * Takes the totals so far, without open runs. While the other arms have had few decisions, the arm's own past makes up
     * the number.
     */
    void judge(long round, Endings own, Endings others) {
        UnansweredRun judged = requireNonNull(run);
        Endings fresh = others.without(othersSoFar);
        latestOfOthers = fresh.filledUpWith(latestOfOthers);
        Endings comparison = latestOfOthers.filledUpWith(own);
        othersSoFar = others;
        Backoff backoff = judged.backoff();
        if (comparison.chanceOfARun(Math.min(judged.length(), LONGEST_RUN)) > FALSE_ALARMS) {
            judged.stopResting();
        } else if (backoff == null) {
            // The first rest is long enough to give the other arms all the decisions for a new comparison.
            judged.startResting(round, Endings.COMPARED);
            othersUsedBeforeResting = others.used();
        } else if (backoff.trials() > 0 && others.used() - othersUsedBeforeResting >= Endings.COMPARED / 2.0) {
            judged.confirm();
        }
    }

    /** If the arm was not at fault, callers dropped a whole wave of calls at once. Later runs must be twice as long as that. */
    void endRun(long round) {
        if (run != null && !run.isConfirmed() && run.firstWave() > longestBurst(round)) {
            burst = run.firstWave();
            burstEndedIn = round;
        }
        run = null;
    }

    private double longestBurst(long round) {
        return burst * Math.pow(2, (burstEndedIn - round) / BURST_HALF_LIFE);
    }
}
