package dev.tailbound.bandit;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ArbitrarySupplier;

/** Losses at the edges of what a double and the API can hold. */
public final class WildLosses implements ArbitrarySupplier<double[]> {
    @Override
    public Arbitrary<double[]> get() {
        return Arbitraries.oneOf(
                        Arbitraries.of(0.0, -0.0, 1e100, -1e100, 1e-300, Double.MIN_VALUE),
                        Arbitraries.doubles().between(-1e100, 1e100),
                        Arbitraries.doubles().between(-1, 1))
                .array(double[].class)
                .ofMinSize(6)
                .ofMaxSize(300);
    }
}
