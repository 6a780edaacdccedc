package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.access.Callers;
import dev.tailbound.platform.http.JsonReplies;
import dev.tailbound.platform.http.ProblemHandler;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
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
 *
 * <p>Both ways share the filter for forwarded headers, which comes first, the look at the caller, and the timers.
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
    private final HotRouteTimers timers;

    HotRoutes(
            ObjectProvider<DecisionController> controller,
            ObjectProvider<Callers> callers,
            ProblemHandler problems,
            HotRouteTimers timers) {
        this.controller = SingletonSupplier.of(controller::getObject);
        this.callers = SingletonSupplier.of(callers::getObject);
        this.problems = problems;
        this.timers = timers;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {

        String accept = request.getHeader(HttpHeaders.ACCEPT);
        Matcher path = PATH.matcher(
                request.getRequestURI().substring(request.getContextPath().length()));
        boolean isPlain = request.getMethod().equals("POST")
                && (accept == null || PLAIN_ACCEPTS.contains(accept))
                && path.matches();
        Timer.Sample time = isPlain ? timers.start() : null;
        if (time != null && callers.get().admitClient(request, response)) {

            answer(path.group(2), path.group(1), request, response);
            timers.stop(time, path.group(2), request, response);
        } else {
            chain.doFilter(request, response);
        }
    }

    private void answer(String route, String key, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        try {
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
    }
}
