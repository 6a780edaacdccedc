package dev.tailbound.status;

import dev.tailbound.bandit.experiment.CallerView;

/** Whose evidence decides for a segment. */
enum Mode {
    SHARED,
    ALONE;

    static Mode of(CallerView caller) {
        return caller.isAlone() ? ALONE : SHARED;
    }
}
