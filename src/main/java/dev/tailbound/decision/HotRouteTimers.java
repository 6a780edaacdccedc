package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.ServerHttpObservationFilter;

/**
 * Counts the requests of {@link HotRoutes} in the series that Spring's own filter chooses. That filter costs a tenth of the
 * throughput, so it observes only the first request of each route and status, and the others reuse its timer.
 */
@Component
class HotRouteTimers {
    private final ObjectProvider<FilterRegistrationBean<ServerHttpObservationFilter>> springsFilter;
    private final MeterRegistry meters;
    private final Map<Ending, Timer> timers = new ConcurrentHashMap<>();

    private record Ending(String route, int status) {}

    HotRouteTimers(
            ObjectProvider<FilterRegistrationBean<ServerHttpObservationFilter>> springsFilter, MeterRegistry meters) {
        this.springsFilter = springsFilter;
        this.meters = meters;
    }

    Timer.Sample start() {
        return Timer.start(meters);
    }

    /** The request has been answered. */
    void stop(Timer.Sample time, String route, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        Ending ending = new Ending(route, response.getStatus());
        Timer known = timers.get(ending);
        if (known != null) {
            time.stop(known);
            return;
        }
        requireNonNull(springsFilter.getObject().getFilter())
                .doFilter(
                        request,
                        response,
                        (same, alsoSame) -> ServerHttpObservationFilter.findObservationContext(request)
                                .ifPresent(observed -> {
                                    observed.setPathPattern("/v1/experiments/{key}/" + route);
                                    observed.put(Timer.Sample.class, time);
                                }));
        ServerHttpObservationFilter.findObservationContext(request)
                .map(this::timerOf)
                .ifPresent(timer -> timers.put(ending, timer));
    }

    /** Null if the settings have turned these metrics off. */
    private @Nullable Timer timerOf(ServerRequestObservationContext observed) {
        String name = observed.getName();
        return name == null
                ? null
                : meters.find(name)
                        .tags(observed.getLowCardinalityKeyValues().stream()
                                .map(tag -> Tag.of(tag.getKey(), tag.getValue()))
                                .toList())
                        .timer();
    }
}
