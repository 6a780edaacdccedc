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

    /** A run is compared with so many decisions, and the first rest is long enough to make as many. */
    private static final int COMPARED = 32;

    /** In rounds. One burst, as when callers were cut off, must not hide a broken arm for long. */
    private static final double BURST_HALF_LIFE = 2000;

    private @Nullable Run run;
    private long pendingBeforeTheRun;
    private long burst;
    private long burstEndedIn;

    /** The traffic counts these calls among the losses, since they were slow enough to tell something. */
    private long abandonedWithALoss;

    private Endings latestOfOthers = Endings.NONE;
    /** The other arms' totals at the last comparison. */
    private Endings othersSoFar = Endings.NONE;

    private double othersUsedBeforeResting;

    /** How some decisions ended. */
    record Endings(double unused, double used) {
        static final Endings NONE = new Endings(0, 0);

        Endings plus(Endings more) {
            return new Endings(unused + more.unused, used + more.used);
        }

        Endings without(Endings part) {
            return new Endings(Math.max(0, unused - part.unused), Math.max(0, used - part.used));
        }

        /** As many decisions as are compared: first these, and then some of the others if there is room. */
        Endings filledUpWith(Endings others) {
            return atMost(COMPARED).plus(others.atMost(COMPARED - unused - used));
        }

        /** The same mix, of no more than so many decisions. */
        private Endings atMost(double count) {
            double kept = unused + used <= count ? 1 : Math.max(0, count) / Math.max(1, unused + used);
            return new Endings(kept * unused, kept * used);
        }

        /** The chance that the next so many all go unused, by Laplace's rule of succession. */
        double chanceOfARun(long length) {
            double chance = 1;
            for (int i = 1; i <= Math.round(used) + 1; i++) {
                chance *= (unused + i) / (unused + i + length);
            }
            return chance;
        }
    }

    @Nullable
    Run run() {
        return run;
    }

    long abandonedWithALoss() {
        return abandonedWithALoss;
    }

    long runLength() {
        return run == null ? 0 : run.length();
    }

    /** Returns whether the run is long enough to {@link #judge}. */
    boolean add(Call call, boolean hasALoss, Traffic traffic, long answeredIn) {
        long round = traffic.rounds();
        long pending = traffic.of(call.arm()).pending();
        abandonedWithALoss += hasALoss ? 1 : 0;
        if (run == null) {
            run = Run.start(round, answeredIn);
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
        Run judged = requireNonNull(run);
        Endings fresh = others.without(othersSoFar);
        latestOfOthers = fresh.filledUpWith(latestOfOthers);
        Endings comparison = latestOfOthers.filledUpWith(own);
        othersSoFar = others;
        Backoff backoff = judged.backoff();
        if (comparison.chanceOfARun(Math.min(judged.length(), LONGEST_RUN)) > FALSE_ALARMS) {
            judged.stopResting();
        } else if (backoff == null) {
            judged.startResting(round, COMPARED);
            othersUsedBeforeResting = others.used();
        } else if (backoff.trials() > 0 && others.used() - othersUsedBeforeResting >= COMPARED / 2.0) {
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
