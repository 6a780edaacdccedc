package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Locale;

/** {@code -Dfaults.long} repeats each fault under more load, and also holds the service to its time limits. */
final class Faults {
    static final boolean LONG = Boolean.getBoolean("faults.long");
    static final int REPEATS = LONG ? 3 : 1;
    static final long SEED = Long.getLong("faults.seed", 1);

    private Faults() {}

    static void timed(String what, Duration took, int limitSeconds) {
        System.out.printf(Locale.ROOT, "FIGURE %s: %.1f s, limit %d s%n", what, took.toMillis() / 1000.0, limitSeconds);
        if (LONG) {
            assertThat(took).as(what).isLessThan(Duration.ofSeconds(limitSeconds));
        }
    }
}
