package dev.tailbound.client;

import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Requests about one experiment. */
final class Http {
    /** A gateway that asks for a longer wait is tried again after this one, in seconds. */
    private static final double LONGEST_WAIT = 300;

    private final Server server;
    private final String path;
    private final Warnings warnings;
    private volatile long quietUntil = System.nanoTime();

    Http(Server server, String key, Warnings warnings) {
        this.server = server;
        this.path = "/v1/experiments/" + URLEncoder.encode(key, StandardCharsets.UTF_8);
        this.warnings = warnings;
    }

    /** The reply must have the field {@code expect}, which tells it from a stranger's. With an empty one, it must be a 204. */
    Json send(String method, String suffix, String expect, @Nullable Object body, @Nullable String key) {
        try {
            if (System.nanoTime() - quietUntil < 0) {
                throw TailboundException.unsent("a gateway has asked for a wait, with Retry-After");
            }
            Json reply = read(server.exchange(method, path + suffix, body, key), expect);
            server.isAnswering = true;
            return reply;
        } catch (TailboundException e) {
            server.isAnswering = e.isRefusal();
            throw e;
        }
    }

    /** Throws unless reports can get through. */
    void sendEmptyReport() {
        send("POST", "/losses/batch", "results", Map.of("losses", List.of()), null);
    }

    /** Failovers may get fewer than they asked for. */
    List<Decision> decisions(Map<String, Object> request, String key) {
        List<Json> made = send("POST", "/decisions/batch", "decisions", request, key)
                .get("decisions")
                .items();
        int count = (int) request.getOrDefault("count", 0);
        if (made.size() > count || (made.size() < count && !request.containsKey("triedArms"))) {
            throw TailboundException.unusable(null);
        }
        return made.stream().map(Decision::read).toList();
    }

    boolean isAnswering() {
        return server.isAnswering;
    }

    void warn(@Nullable String message) {
        warnings.warn(String.valueOf(message));
    }

    private Json read(HttpResponse<String> response, String expect) {
        Json reply;
        try {
            reply = Json.parse(response.body().startsWith("{") ? response.body() : "{}");
        } catch (IllegalArgumentException e) {
            throw TailboundException.unusable(e);
        }
        int status = response.statusCode();
        if (status >= 300) {
            // An ingress can answer 404 during a deploy, and that will pass.
            boolean isOwn =
                    status == 413 || String.valueOf(reply.get("type").text()).startsWith("urn:tailbound:");
            double wait = isOwn
                    ? 0
                    : secondsIn(response.headers().firstValue("Retry-After").orElse(""));
            if (wait > 0) {
                quietUntil = System.nanoTime() + (long) (1e9 * Math.min(LONGEST_WAIT, wait));
            }
            throw TailboundException.answered(
                    status, requireNonNullElse(reply.get("detail").text(), ""), isOwn);
        }
        if (expect.isEmpty() ? status != 204 : reply.get(expect).value() == null) {
            throw TailboundException.unusable(null);
        }
        return reply;
    }

    /** The header has either seconds or a date. */
    private static double secondsIn(String retryAfter) {
        try {
            return retryAfter.matches("\\d+(\\.\\d+)?")
                    ? Double.parseDouble(retryAfter)
                    : ZonedDateTime.parse(retryAfter, DateTimeFormatter.RFC_1123_DATE_TIME)
                                    .toEpochSecond()
                            - System.currentTimeMillis() / 1000.0;
        } catch (DateTimeParseException e) {
            return 0;
        }
    }
}
