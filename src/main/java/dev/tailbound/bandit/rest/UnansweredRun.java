package dev.tailbound.bandit.rest;

import dev.tailbound.bandit.traffic.Call;
import org.jspecify.annotations.Nullable;

/** An arm's calls that have gone wrong in the same way since its last answer, and the rests that have come of them. */
final class UnansweredRun {
    /** The round in which the arm last answered. */
    private long since;

    private long startedIn;
    private long length;
    private long firstWave;
    private @Nullable Backoff backoff;
    private boolean isConfirmed;

    static UnansweredRun start(long round, long answeredIn) {
        UnansweredRun run = new UnansweredRun();
        run.startedIn = round;
        run.since = answeredIn;
        return run;
    }

    /**
     * Returns whether the call counts. One that was decided before the last answer does not: it belongs to a batch that was
     * partly answered, and its place in the order of reports means nothing.
     */
    boolean add(Call call) {
        if (call.round() <= since) {
            return false;
        }
        length++;
        firstWave += call.round() <= startedIn ? 1 : 0;
        return true;
    }

    long length() {
        return length;
    }

    /** How many of its calls were already under way when it started. */
    long firstWave() {
        return firstWave;
    }

    /** Null until the arm has to rest. */
    @Nullable
    Backoff backoff() {
        return backoff;
    }

    /** Whether trial calls have gone wrong too, so that someone should be told. */
    boolean isConfirmed() {
        return isConfirmed;
    }

    void startResting(long round, int firstRest) {
        backoff = Backoff.after(round, firstRest);
    }

    void confirm() {
        isConfirmed = true;
    }

    void stopResting() {
        backoff = null;
        isConfirmed = false;
    }
}
