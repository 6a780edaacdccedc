package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Passes rows to a sink in order, a batch at a time on another thread, while the next batch is parsed. */
final class AsyncRowSink implements Consumer<LossRow> {
    /** A batch holds a few thousand ordinary rows. Weight counts characters, so huge cells make shorter batches. */
    private static final int BATCH_WEIGHT = 100_000;

    private static final int WEIGHT_OF_A_ROW = 20;

    private final Consumer<LossRow> sink;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "file-rows"));
    private CompletableFuture<Void> delivering = CompletableFuture.allOf();
    private List<LossRow> batch = new ArrayList<>();
    private int weight;

    AsyncRowSink(Consumer<LossRow> sink) {
        this.sink = sink;
    }

    @Override
    public void accept(LossRow row) {
        batch.add(row);
        weight += WEIGHT_OF_A_ROW
                + row.arm().length()
                + requireNonNullElse(row.segment(), "").length();
        if (weight >= BATCH_WEIGHT) {
            awaitDelivery();
            List<LossRow> full = batch;
            delivering = CompletableFuture.runAsync(() -> full.forEach(sink), thread);
            batch = new ArrayList<>();
            weight = 0;
        }
    }

    /** Delivers the remaining rows, or rethrows the sink's exception. */
    void finish() {
        thread.shutdown();
        awaitDelivery();
        batch.forEach(sink);
    }

    private void awaitDelivery() {
        try {
            delivering.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
