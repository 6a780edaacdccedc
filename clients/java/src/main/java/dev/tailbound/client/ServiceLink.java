package dev.tailbound.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The link to the real service. */
final class ServiceLink implements Link {
    private final Http http;
    private final Outbox outbox;
    private final Decider decider;

    ServiceLink(Http http, Executor threads, Duration deadline, int capacity) {
        this.http = http;
        this.outbox = new Outbox(http, threads, capacity);
        this.decider = new Decider(http, outbox, threads, deadline);
    }

    @Override
    public CompletableFuture<Optional<Decision>> decide(Request request, long waitNanos) {
        return decider.isAsking()
                ? decider.ask(request, waitNanos)
                : CompletableFuture.completedFuture(Optional.empty());
    }

    @Override
    public void send(Report report, @Nullable String decisionId, @Nullable String key) {
        outbox.add(report, decisionId, key);
    }

    @Override
    public void check(List<String> fallback) {
        List<String> arms = http.send("GET", "", "arms", null, null).get("arms").texts();
        http.sendEmptyReport();
        for (String arm : fallback) {
            if (!arms.contains(arm)) {
                throw TailboundException.unsent("the fallback \"" + arm + "\" is not an active arm of the experiment");
            }
        }
    }

    @Override
    public Stats stats(long localChoices) {
        return new Stats(http.isAnswering() && decider.isAsking(), localChoices, 0, 0, 0)
                .plus(outbox.reports.stats())
                .plus(outbox.cancellations.stats());
    }

    @Override
    public boolean isIdle() {
        return !decider.isBusy() && stats(0).waiting() == 0;
    }

    @Override
    public long lostReports() {
        Stats reports = outbox.reports.stats();
        return reports.dropped() + reports.refused();
    }

    @Override
    public void close() {
        decider.close();
        outbox.reports.close();
        outbox.cancellations.close();
    }
}
