package dev.tailbound.experiment;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that a caller says about an experiment. A null seed leaves the choice to the service. */
record Definition(
        String key,
        List<Arm> arms,
        double alpha,
        double tau,
        Settings settings,
        @Nullable BigInteger seed) {
    /** Whether sending this again asks for nothing but what {@code stored} already is. */
    boolean repeats(Definition stored) {
        return equals(new Definition(
                stored.key, stored.arms, stored.alpha, stored.tau, stored.settings, seed == null ? null : stored.seed));
    }
}
