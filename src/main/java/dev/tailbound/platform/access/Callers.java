package dev.tailbound.platform.access;

import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Tells who is calling. What they may do is decided afterwards, in {@link SecurityConfiguration}. */
public final class Callers {
    private static final BrowserHeaders HEADERS = new BrowserHeaders();
    private static final String IDENTITY = Identity.class.getName();

    private final AccessSettings settings;
    private final Credentials credentials;

    /** Both are null for a request with no credential, or with a wrong one. */
    record Identity(@Nullable Caller caller, @Nullable Problem refusal) {}

    Callers(AccessSettings settings, Credentials credentials) {
        this.settings = settings;
        this.credentials = credentials;
    }

    /**
     * Whether a request may skip the security filters: it is a client's, and they would do nothing more for it. If so, this
     * adds the headers that they would.
     */
    public boolean admitClient(HttpServletRequest request, HttpServletResponse response) {
        Caller caller = identify(request, response).caller();
        if (caller == null || !caller.isAtLeast(Role.CLIENT) || request.getHeader(HttpHeaders.ORIGIN) != null) {
            return false;
        }
        HEADERS.writeHeaders(request, response);
        return true;
    }

    /** A request is looked into only once, since each look at a token may use up a fetch of the issuer's keys. */
    Identity identify(HttpServletRequest request, HttpServletResponse response) {
        if (request.getAttribute(IDENTITY) instanceof Identity known) {
            return known;
        }
        Identity found;
        try {
            found = new Identity(
                    settings.open() ? localCaller(request) : credentials.callerOf(request, response), null);
        } catch (Problem refusal) {
            found = new Identity(null, refusal);
        }
        request.setAttribute(IDENTITY, found);
        return found;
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
