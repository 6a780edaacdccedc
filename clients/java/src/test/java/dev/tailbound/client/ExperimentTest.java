package dev.tailbound.client;

import static dev.tailbound.client.Report.Outcome.ABANDONED;
import static dev.tailbound.client.Report.Outcome.CANCELLED;
import static dev.tailbound.client.Report.Outcome.FAILED;
import static dev.tailbound.client.Report.Outcome.SUCCEEDED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What only Java has. The shared scenarios cover the rest. */
@org.junit.jupiter.api.Timeout(60)
class ExperimentTest {
    private final Tailbound client = Tailbound.offline(Map.of());
    private final Experiment llm = client.experiment("llm", List.of("a", "b"));

    private List<Report.Outcome> outcomes(int awaited) {
        while (client.reports("llm").size() < awaited) {
            Thread.onSpinWait();
        }
        return client.reports("llm").stream().map(Report::outcome).toList();
    }

    @Test
    void anInterruptedThreadDoesNotRunTheAction() {
        Thread.currentThread().interrupt();

        assertThrows(CancellationException.class, () -> llm.run(call -> fail("it ran")));

        assertTrue(Thread.interrupted());
        assertEquals(List.of(), outcomes(0));
    }

    @Test
    void anInterruptEndsTheWaitForADecision() throws IOException {
        Thread caller = Thread.currentThread();
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Tailbound waiting =
                        new Tailbound("http://127.0.0.1:" + silent.getLocalPort(), null, Duration.ofHours(1), 1)) {
            FutureTask<Socket> asked = new FutureTask<>(() -> {
                Socket link = silent.accept();
                caller.interrupt();
                return link;
            });
            new Thread(asked).start();

            assertThrows(
                    CancellationException.class,
                    () -> waiting.experiment("llm", List.of("a")).run(call -> fail("it ran")));
        }
        assertTrue(Thread.interrupted());
    }

    @Test
    void cancellingTheResultCancelsTheActionsFuture() {
        llm.run(Call::arm);
        CompletableFuture<String> work = new CompletableFuture<>();
        CompletableFuture<Call> started = new CompletableFuture<>();
        CompletableFuture<String> result = llm.runAsync(Options.NONE, call -> {
            started.complete(call);
            return work;
        });

        started.join();
        result.cancel(true);

        assertThrows(CancellationException.class, work::join);
        assertEquals(List.of(SUCCEEDED, ABANDONED), outcomes(2));
    }

    @Test
    void aTimeoutInterruptsABlockingActionAndLeavesNoInterruptBehind() {
        Options options = Options.NONE.withAttempts(2).withTimeout(Duration.ofMillis(20));

        assertThrows(AttemptTimeoutException.class, () -> llm.run(options, call -> new CompletableFuture<>().get()));

        assertFalse(Thread.interrupted());
        assertEquals(List.of(FAILED, FAILED), outcomes(2));
    }

    @Test
    void aTimeoutDoesNotSwallowAnEarlierInterrupt() {
        Options options = Options.NONE.withAttempts(2).withTimeout(Duration.ofMillis(500));

        assertThrows(
                IOException.class,
                () -> llm.run(options, call -> {
                    Thread.currentThread().interrupt();
                    outcomes(1);
                    throw new IOException();
                }));

        assertTrue(Thread.interrupted());
        assertEquals(List.of(FAILED), outcomes(1));
    }

    @Test
    void aPlainFutureEndsItsCallWhenItHasRun() {
        FutureTask<String> work = new FutureTask<>(() -> {
            throw new IOException();
        });

        assertEquals(work, llm.run(call -> work));
        assertEquals(List.of(), outcomes(0));
        work.run();

        assertEquals(List.of(FAILED), outcomes(1));
    }

    @Test
    void workThatCannotBeTimedIsNoSuccess() {
        assertEquals(
                List.of("a"),
                llm.run(call -> Stream.generate(call::arm)).limit(1).toList());
        llm.run(call -> new SubmissionPublisher<String>()).close();

        assertEquals(List.of(CANCELLED, CANCELLED), outcomes(2));
    }

    @Test
    void aTokenHoldsAnyText() {
        String segment = "\"Zürich\", \\ \n\u0001😀]";

        llm.resume(llm.choose(Options.NONE.withSegment(segment)).token()).report();

        assertEquals(segment, client.reports("llm").get(0).segment());
        Stream.of("", "[", "[1, 2, 3, 4]", "{}")
                .forEach(text -> assertThrows(IllegalArgumentException.class, () -> llm.resume(text)));
    }
}
