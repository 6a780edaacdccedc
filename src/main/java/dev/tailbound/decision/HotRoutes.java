package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.access.Callers;
import dev.tailbound.platform.http.JsonReplies;
import dev.tailbound.platform.http.ProblemHandler;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/**
 * Takes a client's plain request for decisions or losses straight to {@link DecisionController}. Spring's filters, route
 * matching and content negotiation cost more than the decision itself. Any request that is at all unusual, or not
 * admitted, takes Spring's way to the same methods.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class HotRoutes extends HttpFilter {
    private static final Pattern PATH =
            Pattern.compile("/v1/experiments/(\\w[\\w.-]*+)/((?:decisions|losses)(?:/batch)?)");
    private static final Set<String> PLAIN_ACCEPTS = Set.of(MediaType.ALL_VALUE, MediaType.APPLICATION_JSON_VALUE);

    // Tomcat makes its filters first of all, and would log a refusal to start as its own failure.
    private final Supplier<DecisionController> controller;
    private final Supplier<Callers> callers;
    private final ProblemHandler problems;
    private final MeterRegistry meters;
    private final Map<Ending, Timer> timers = new ConcurrentHashMap<>();

    private record Ending(String route, int status) {}

    HotRoutes(
            ObjectProvider<DecisionController> controller,
            ObjectProvider<Callers> callers,
            ProblemHandler problems,
            MeterRegistry meters) {
        this.controller = SingletonSupplier.of(controller::getObject);
        this.callers = SingletonSupplier.of(callers::getObject);
        this.problems = problems;
        this.meters = meters;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        long start = System.nanoTime();
        String accept = request.getHeader(HttpHeaders.ACCEPT);
        Matcher path = PATH.matcher(
                request.getRequestURI().substring(request.getContextPath().length()));
        boolean isPlain = request.getMethod().equals("POST")
                && (accept == null || PLAIN_ACCEPTS.contains(accept))
                && path.matches();
        if (isPlain && tryToAnswer(path.group(2), path.group(1), request, response)) {
            timers.computeIfAbsent(new Ending(path.group(2), response.getStatus()), this::timer)
                    .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        } else {
            chain.doFilter(request, response);
        }
    }

    private boolean tryToAnswer(String route, String key, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        try {
            if (!callers.get().admitClient(request, response)) {
                return false;
            }
            ResponseEntity<?> reply = switch (route) {
                case "decisions" -> controller.get().decide(key, request);
                case "decisions/batch" -> controller.get().decideMany(key, request);
                case "losses" -> controller.get().report(key, request);
                default -> ResponseEntity.ok(controller.get().reportMany(key, request));
            };
            JsonReplies.send(
                    reply.getStatusCode().value(),
                    MediaType.APPLICATION_JSON_VALUE,
                    requireNonNull(reply.getBody()),
                    response);
        } catch (IOException | RuntimeException failure) {
            if (problems.resolveException(request, response, null, failure) == null) {
                throw failure;
            }
        }
        return true;
    }

    /** The series that Spring would have counted it in. */
    private Timer timer(Ending ending) {
        return Timer.builder("http.server.requests")
                .tags(
                        "error",
                        "none",
                        "exception",
                        "none",
                        "method",
                        "POST",
                        "uri",
                        "/v1/experiments/{key}/" + ending.route())
                .tags(
                        "status",
                        String.valueOf(ending.status()),
                        "outcome",
                        ending.status() < 400 ? "SUCCESS" : ending.status() < 500 ? "CLIENT_ERROR" : "SERVER_ERROR")
                .register(meters);
    }
}
