package dev.tailbound.platform.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Finds the caller behind a request's API key or JWT. Both may come as a bearer token. */
final class Credentials {

    private static final String BEARER = "Bearer ";

    private final ApiKeys keys;
    private final @Nullable Tokens tokens;

    Credentials(ApiKeys keys, @Nullable Tokens tokens) {
        this.keys = keys;
        this.tokens = tokens;
    }

    /** Null for no credential, or a wrong one. */
    @Nullable
    Caller callerOf(HttpServletRequest request, HttpServletResponse response) {
        String key = request.getHeader("X-API-Key");
        if (key != null) {
            return withKey(key, request);
        }
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return null;
        }
        String token = header.substring(BEARER.length()).strip();
        Caller caller = withKey(token, request);
        return caller != null || tokens == null || token.indexOf('.') < 0 ? caller : tokens.callerOf(token, response);
    }

    private @Nullable Caller withKey(String key, HttpServletRequest request) {
        if (request.getServletPath().equals(AccessSettings.METRICS_PATH) && keys.isMetricsKey(key)) {
            return new Caller(Role.READER);
        }
        Role role = keys.roleOf(key);
        return role == null ? null : new Caller(role);
    }
}
