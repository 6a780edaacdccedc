package dev.tailbound.client;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stands in for the service in users' tests. It gives the first of its arms that the call may use. */
final class OfflineLink implements Link {
    final Queue<Report> reports = new ConcurrentLinkedQueue<>();

    private final List<String> arms;

    OfflineLink(String first, List<String> others) {
        this.arms = Stream.concat(Stream.of(first), others.stream()).toList();
    }

    @Override
    public CompletableFuture<Optional<Decision>> decide(Request request, long waitNanos) {
        return CompletableFuture.completedFuture(
                Stream.of(arms, Objects.requireNonNullElse(request.eligibleArms(), arms))
                        .flatMap(Collection::stream)
                        .filter(request::allows)
                        .findFirst()
                        .map(arm -> Decision.of(arm, "offline"))
                        .or(() -> Optional.of(Decision.NO_ARM)));
    }

    @Override
    public void send(Report report, @Nullable String decisionId, @Nullable String key) {
        reports.add(report);
    }

    @Override
    public void check(List<String> fallback) {}

    @Override
    public Stats stats(long localChoices) {
        return new Stats(true, localChoices, 0, 0, 0);
    }

    @Override
    public boolean isIdle() {
        return true;
    }

    @Override
    public long lostReports() {
        return 0;
    }

    @Override
    public void close() {}
}
