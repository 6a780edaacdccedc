package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.http.JsonReplies;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Takes a plain request for decisions or losses straight to {@link DecisionController}. Spring's route matching,
 * argument binding and content negotiation cost more than the decision itself. The filters still run, and any request
 * that is at all unusual takes Spring's way to the same methods.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class HotRoutes implements HandlerMapping {
    private static final Pattern PATH = Pattern.compile("/v1/experiments/([\\w.-]+)/((?:decisions|losses)(?:/batch)?)");
    private static final Set<String> PLAIN_ACCEPTS = Set.of(MediaType.ALL_VALUE, MediaType.APPLICATION_JSON_VALUE);

    private final DecisionController controller;

    HotRoutes(DecisionController controller) {
        this.controller = controller;
    }

    @Override
    public @Nullable HandlerExecutionChain getHandler(HttpServletRequest request) {
        String accept = request.getHeader(HttpHeaders.ACCEPT);
        Matcher path = PATH.matcher(
                request.getRequestURI().substring(request.getContextPath().length()));
        if (!request.getMethod().equals("POST")
                || (accept != null && !PLAIN_ACCEPTS.contains(accept))
                || !path.matches()) {
            return null;
        }
        String key = path.group(1);
        String route = path.group(2);
        ServerHttpObservationFilter.findObservationContext(request)
                .ifPresent(metrics -> metrics.setPathPattern("/v1/experiments/{key}/" + route));
        HttpRequestHandler handler = (same, response) -> send(answer(route, key, request), response);
        return new HandlerExecutionChain(handler);
    }

    private ResponseEntity<?> answer(String route, String key, HttpServletRequest request) {
        return switch (route) {
            case "decisions" -> controller.decide(key, request);
            case "decisions/batch" -> controller.decideMany(key, request);
            case "losses" -> controller.report(key, request);
            default -> ResponseEntity.ok(controller.reportMany(key, request));
        };
    }

    private static void send(ResponseEntity<?> reply, HttpServletResponse response) throws IOException {
        JsonReplies.send(
                reply.getStatusCode().value(),
                MediaType.APPLICATION_JSON_VALUE,
                requireNonNull(reply.getBody()),
                response);
    }
}
