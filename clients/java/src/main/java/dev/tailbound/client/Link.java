package dev.tailbound.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where one experiment's decisions come from and its reports go. */
interface Link {
    /** It is empty if no decision comes in time, and never fails. */
    CompletableFuture<Optional<Decision>> decide(Request request, long waitNanos);

    void send(Report report, @Nullable String decisionId, @Nullable String key);

    void check(List<String> fallback);

    Stats stats(long localChoices);

    boolean isIdle();

    /** The reports, without cancellations, that have been dropped or refused. */
    long lostReports();

    void close();
}
