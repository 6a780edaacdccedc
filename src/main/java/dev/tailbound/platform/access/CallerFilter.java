package dev.tailbound.platform.access;

import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.http.ProblemWriter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Establishes who is calling. What they may do is decided afterwards, in {@link SecurityConfiguration}. */
final class CallerFilter extends HttpFilter {
    private final AccessSettings settings;
    private final Credentials credentials;
    private final ProblemWriter problems;

    CallerFilter(AccessSettings settings, Credentials credentials, ProblemWriter problems) {
        this.settings = settings;
        this.credentials = credentials;
        this.problems = problems;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            Caller caller = settings.open() ? localCaller(request) : credentials.callerOf(request, response);
            if (caller != null) {
                SecurityContextHolder.setContext(new SecurityContextImpl(caller));
            }
        } catch (Problem refusal) {
            problems.write(refusal, request, response);
            return;
        }
        chain.doFilter(request, response);
    }

    /** Any web page can make a browser call loopback: under its own origin, or under a name that it points there. */
    private Caller localCaller(HttpServletRequest request) {
        if (!settings.allowedHosts().isEmpty()) {
            if (!settings.allowedHosts().contains(request.getServerName().toLowerCase(Locale.ROOT))
                    && !isProbeOrScrape(request)) {
                throw ProblemType.FORBIDDEN.because(
                        "Without keys the service answers only to its own host names. Use localhost, or set TAILBOUND_API_KEYS or TAILBOUND_ALLOWED_HOSTS.");
            }
            String origin = request.getHeader(HttpHeaders.ORIGIN);
            if (origin != null
                    && !isOwn(origin, request)
                    && !settings.corsOrigins().contains(origin)) {
                throw ProblemType.FORBIDDEN.because(
                        "Pages of other origins may not call the service. List the origin in TAILBOUND_CORS_ORIGINS.");
            }
        }
        return new Caller(Role.ADMIN);
    }

    /** Both come under the pod's address. A web page can point a name at the service, but not an address. */
    private static boolean isProbeOrScrape(HttpServletRequest request) {
        String path = request.getServletPath();
        return (path + "/").startsWith("/actuator/health/")
                || (path.equals(AccessSettings.METRICS_PATH)
                        && request.getServerName().matches("\\d+(\\.\\d+){3}|\\[.*]"));
    }

    /** Behind a trusted proxy, the server's name is the one that the browser used. */
    private static boolean isOwn(String origin, HttpServletRequest request) {
        return origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader(HttpHeaders.HOST))
                || origin.equalsIgnoreCase(ServletUriComponentsBuilder.fromContextPath(request)
                        .replacePath(null)
                        .toUriString());
    }
}
