package dev.tailbound.status;

import dev.tailbound.bandit.segment.Audience;

/** Whose evidence decides for a segment. */
enum Mode {
    SHARED,
    ALONE;

    static Mode of(Audience audience) {
        return audience.isAlone() ? ALONE : SHARED;
    }
}
