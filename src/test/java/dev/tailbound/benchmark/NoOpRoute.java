package dev.tailbound.benchmark;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.decision.Decision;
import dev.tailbound.platform.http.JsonReplies;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;

/** The ceiling that the web stack sets: the same filters, the same way past Spring's routes, and no work. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
@ConditionalOnProperty("benchmark.no-op")
class NoOpRoute implements HandlerMapping {
    static final String PATH = "/v1/experiments/no-op/decisions/baseline";

    private static final Decision REPLY =
            new Decision("0123456789abcdef0123456789abcdef", 1, "arm-0", Reason.WITHIN_BUDGET, null, null);

    @Override
    public HandlerExecutionChain getHandler(HttpServletRequest request) {
        if (!request.getRequestURI().equals(PATH)) {
            return null;
        }
        ServerHttpObservationFilter.findObservationContext(request).ifPresent(metrics -> metrics.setPathPattern(PATH));
        HttpRequestHandler handler =
                (same, response) -> JsonReplies.send(201, MediaType.APPLICATION_JSON_VALUE, REPLY, response);
        return new HandlerExecutionChain(handler);
    }
}
