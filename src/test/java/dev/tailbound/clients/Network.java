package dev.tailbound.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback proxy in front of the service, which can be in trouble. It also serves as an HTTP proxy for any host. */
final class Network implements AutoCloseable {
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final String service;
    private final AtomicInteger decisionRequests = new AtomicInteger();
    private final AtomicInteger requests = new AtomicInteger();
    private final AtomicInteger failures = new AtomicInteger();
    private final AtomicInteger garbled = new AtomicInteger();
    private final Set<String> keys = ConcurrentHashMap.newKeySet();
    private volatile String state = "up";

    Network(String service) throws IOException {
        this.service = service;
        this.server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                handle(exchange);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** A frozen one holds requests until it is up. A deaf one passes them on, and loses the replies. */
    void become(String next) {
        state = next;
        decisionRequests.set(0);
        requests.set(0);
    }

    /** Since its state last changed. */
    int requests() {
        return requests.get();
    }

    /** Since its state last changed, without repeats under the same key. */
    int decisionRequests() {
        return decisionRequests.get();
    }

    private void handle(HttpExchange exchange) throws IOException, InterruptedException {
        byte[] body = exchange.getRequestBody().readAllBytes();
        int number = requests.incrementAndGet();
        if (exchange.getRequestURI().getPath().endsWith("/decisions/batch")
                && keys.add(exchange.getRequestHeaders().getFirst("Idempotency-Key"))) {
            decisionRequests.incrementAndGet();
        }
        while (state.equals("frozen")) {
            Thread.sleep(10);
        }
        boolean isDelete = exchange.getRequestMethod().equals("DELETE");
        switch (state) {
            case "closed" -> {}
            case "unavailable" -> reply(exchange, 503, "<html>No upstream</html>".getBytes(UTF_8));
            case "misrouted" -> reply(exchange, 404, "No such route".getBytes(UTF_8));
            case "garbage" ->
                reply(
                        exchange,
                        200,
                        List.of("<html>", "{\"decisions\": [1], \"resu", "{\"decisions\": [{}]}", "{}")
                                .get(garbled.getAndIncrement() % 4)
                                .getBytes(UTF_8));
            case "deaf" -> forward(exchange, body);
            case "refusing DELETE" -> refuseIf(isDelete, exchange, body);
            case "refusing a word" -> refuseIf(new String(body, UTF_8).contains("forbidden"), exchange, body);
            case "alternating" -> refuseIf(number % 2 == 1, exchange, body);
            case "failing five times" -> {
                if (new String(body, UTF_8).contains("\"arm\"") && failures.incrementAndGet() <= 5) {
                    reply(exchange, 500, new byte[0]);
                } else {
                    passOn(exchange, body);
                }
            }
            case "ignoring DELETE" -> {
                if (!isDelete) {
                    passOn(exchange, body);
                }
            }
            case "asking for a second" -> askForAWait(exchange, "1");
            case "asking for an hour" ->
                askForAWait(
                        exchange,
                        RFC_1123_DATE_TIME.format(
                                ZonedDateTime.now(ZoneOffset.UTC).plusHours(1)));
            case "up" -> passOn(exchange, body);
            default -> throw new IllegalArgumentException(state);
        }
    }

    private void refuseIf(boolean isRefused, HttpExchange exchange, byte[] body) throws IOException {
        if (isRefused) {
            reply(exchange, 403, "<html>Forbidden</html>".getBytes(UTF_8));
        } else {
            passOn(exchange, body);
        }
    }

    private static void askForAWait(HttpExchange exchange, String retryAfter) throws IOException {
        exchange.getResponseHeaders().add("Retry-After", retryAfter);
        reply(exchange, 429, "Slow down".getBytes(UTF_8));
    }

    private void passOn(HttpExchange exchange, byte[] body) throws IOException {
        Reply reply = forward(exchange, body);
        reply(exchange, reply.status(), reply.body().getBytes(UTF_8));
    }

    private Reply forward(HttpExchange exchange, byte[] body) {
        Map<String, String> headers = new HashMap<>();
        for (String name : List.of("Authorization", "Content-Type", "Idempotency-Key")) {
            Optional.ofNullable(exchange.getRequestHeaders().getFirst(name))
                    .ifPresent(value -> headers.put(name, value));
        }
        return new Api(service, headers, false)
                .send(
                        exchange.getRequestMethod(),
                        exchange.getRequestURI().getRawPath(),
                        null,
                        HttpRequest.BodyPublishers.ofByteArray(body));
    }

    private static void reply(HttpExchange exchange, int status, byte[] body) throws IOException {
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
