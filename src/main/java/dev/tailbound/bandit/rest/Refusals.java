package dev.tailbound.bandit.rest;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Call;
import org.jspecify.annotations.Nullable;

/** The calls that an arm has turned away with a retryAfter since its last success. */
final class Refusals {
    static final Notes.Tag<Refusals> NOTE = new Notes.Tag<>("refusals", Refusals.class, Refusals::new);

    /** Until so many have come in a row, the arm's own retryAfter is trusted. */
    private static final int FEWEST_IN_A_ROW = 3;

    /** A quota that is merely tight can refuse a trial or two, and needs no one's attention. */
    private static final int FEWEST_TRIALS = 3;

    private @Nullable UnansweredRun run;

    @Nullable
    UnansweredRun run() {
        return run;
    }

    void add(Call call, long round, long answeredIn) {
        run = run != null ? run : UnansweredRun.start(round, answeredIn);
        if (!run.add(call)) {
            return;
        }
        Backoff backoff = run.backoff();
        if (backoff == null && run.length() >= FEWEST_IN_A_ROW) {
            run.startResting(round, 1);
        } else if (backoff != null && backoff.trials() >= FEWEST_TRIALS) {
            run.confirm();
        }
    }
}
