package dev.tailbound.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Finds an arm for each attempt of one call. Each is a decision of its own, so that it counts against limits and load. */
final class Attempts {
    private final Link link;
    private final LocalChoice local;
    private final Reporter reporter;
    private final int most;
    private Request request;
    private @Nullable List<String> offered;

    /** The attempts share one deadline. Once nearly all of it is spent, the service is not asked again. */
    private long waitLeftNanos;

    private final long leastWaitNanos;

    Attempts(Link link, LocalChoice local, Reporter reporter, Options options, Duration deadline) {
        this.link = link;
        this.local = local;
        this.reporter = reporter;
        this.most = options.attempts();
        this.request = Request.of(options);
        this.waitLeftNanos = deadline.toNanos();
        this.leastWaitNanos = waitLeftNanos / 10;
    }

    CompletableFuture<Call> first() {
        return decide().thenApply(made -> {
            made.filter(decision -> !"probe".equals(decision.safeguard()))
                    .ifPresent(decision -> local.noteDecision(request, decision.arm()));
            Decision decision = made.orElseGet(() -> local.choose(request, null));
            offered = decision.fallbacks();
            return new Call(decision, request.segment(), reporter);
        });
    }

    /** The attempt after this call has failed, if there may be one. */
    CompletableFuture<Optional<Call>> after(Call failed) {
        request = request.after(failed.arm());
        if (request.tried().size() >= most) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        return decide().thenApply(made -> made.or(() -> Optional.of(local.choose(request, offered)))
                .filter(decision -> !decision.equals(Decision.NO_ARM))
                .map(decision -> new Call(decision, request.segment(), reporter)));
    }

    private CompletableFuture<Optional<Decision>> decide() {
        if (waitLeftNanos < leastWaitNanos) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        long start = System.nanoTime();
        return link.decide(request, waitLeftNanos)
                .whenComplete((made, never) -> waitLeftNanos -= System.nanoTime() - start);
    }
}
