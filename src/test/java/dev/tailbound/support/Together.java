package dev.tailbound.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

public final class Together {
    private Together() {}

    /** Runs the task on so many threads, all let go at the same moment, and returns the results in order. */
    public static <T> List<T> run(int threads, IntFunction<T> task) {
        return run(threads, Duration.ofMinutes(3), task);
    }

    public static <T> List<T> run(int threads, Duration patience, IntFunction<T> task) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        CyclicBarrier start = new CyclicBarrier(threads);
        try {
            List<Future<T>> futures = IntStream.range(0, threads)
                    .mapToObj(index -> pool.submit(() -> {
                        start.await();
                        return task.apply(index);
                    }))
                    .toList();
            List<T> results = new ArrayList<>();
            for (Future<T> future : futures) {
                results.add(future.get(patience.toSeconds(), TimeUnit.SECONDS));
            }
            return results;
        } catch (ExecutionException | InterruptedException | TimeoutException e) {
            throw new AssertionError(e);
        } finally {
            pool.shutdownNow();
        }
    }
}
