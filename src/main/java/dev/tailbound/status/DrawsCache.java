package dev.tailbound.status;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.tailbound.bandit.assessment.Draws;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Arms are independent, so an assessment needs to redraw only those whose posterior has changed. */
@Component
class DrawsCache implements Function<Draws.Inputs, Draws> {
    private static final long MAX_BYTES = 24L << 20;
    private static final int BYTES_PER_KEY = 1400;

    private final LoadingCache<Draws.Inputs, Draws> cache = Caffeine.newBuilder()
            .maximumWeight(MAX_BYTES)
            .weigher((Draws.Inputs inputs, Draws draws) -> BYTES_PER_KEY + 2 * Double.BYTES * inputs.count())
            .executor(Runnable::run)
            .build(Draws.Inputs::draw);

    @Override
    public Draws apply(Draws.Inputs inputs) {
        return cache.get(inputs);
    }
}
