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
 * Takes a plain request for one decision or one loss straight to {@link DecisionController}. Spring's route matching,
 * argument binding and content negotiation cost more than the decision itself. The filters still run, and any request
 * that is at all unusual takes Spring's way to the same methods.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class HotRoutes implements HandlerMapping {
    private static final Pattern PATH = Pattern.compile("/v1/experiments/([\\w.-]+)/(decisions|losses)");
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
        boolean decides = path.group(2).equals("decisions");
        ServerHttpObservationFilter.findObservationContext(request)
                .ifPresent(metrics -> metrics.setPathPattern(
                        decides ? "/v1/experiments/{key}/decisions" : "/v1/experiments/{key}/losses"));
        HttpRequestHandler handler = (same, response) ->
                send(decides ? controller.decide(key, request) : controller.report(key, request), response);
        return new HandlerExecutionChain(handler);
    }

    private static void send(ResponseEntity<?> reply, HttpServletResponse response) throws IOException {
        JsonReplies.send(
                reply.getStatusCode().value(),
                MediaType.APPLICATION_JSON_VALUE,
                requireNonNull(reply.getBody()),
                response);
    }
}
