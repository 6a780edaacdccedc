package dev.tailbound.client;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The service's address, key and connections, which all of a client's experiments share. */
final class Server {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    volatile boolean isAnswering;

    private final String url;
    private final Supplier<? extends @Nullable String> apiKey;

    /** Replies are small, and are read on its own thread, which spares each a switch. It follows the JVM's proxy settings. */
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .executor(Runnable::run)
            .build();

    Server(String url, Supplier<? extends @Nullable String> apiKey) {
        this.url = url.replaceFirst("/$", "");
        this.apiKey = apiKey;
        // Refuses a bad URL now, and loads the JSON classes, which would take the first call past its deadline.
        HttpRequest.newBuilder(URI.create(this.url)).build();
        Json.parse(Json.write(Request.of(Options.NONE).body(1)));
    }

    HttpResponse<String> exchange(String method, String path, @Nullable Object body, @Nullable String key) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofString(Json.write(body)));
        authorize(request);
        try {
            if (key != null) {
                request.header("Idempotency-Key", key);
            }
            return client.send(request.build(), info -> timedBody());
        } catch (IOException | IllegalArgumentException e) {
            throw TailboundException.unusable(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw TailboundException.unusable(e);
        }
    }

    /** The exception has no cause, whose message could quote the key. */
    private void authorize(HttpRequest.Builder request) {
        try {
            String secret = apiKey.get();
            if (secret != null && !secret.isBlank()) {
                request.header("Authorization", "Bearer " + secret.strip());
            }
        } catch (RuntimeException e) {
            throw TailboundException.unsent(
                    "apiKey gave no key (" + e.getClass().getSimpleName() + ")");
        }
    }

    /** A request's own timeout ends with the headers, and a body can stall too. */
    @SuppressWarnings("FutureReturnValueIgnored") // It is the body's own future.
    private static HttpResponse.BodySubscriber<String> timedBody() {
        HttpResponse.BodySubscriber<String> body = HttpResponse.BodySubscribers.ofString(StandardCharsets.UTF_8);
        body.getBody().toCompletableFuture().orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        return body;
    }
}
