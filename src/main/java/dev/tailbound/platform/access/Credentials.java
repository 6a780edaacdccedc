package dev.tailbound.platform.access;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.http.ProblemType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderInitializationException;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;

/** Finds the caller behind a request's API key or JWT. Both may come as a bearer token. */
final class Credentials {
    private static final Logger LOG = LoggerFactory.getLogger(Credentials.class);
    private static final String BEARER = "Bearer ";

    private final ApiKeys keys;
    private final @Nullable JwtAuthenticationProvider jwts;

    Credentials(ApiKeys keys, @Nullable JwtDecoder decoder) {
        this.keys = keys;
        this.jwts = decoder == null ? null : new JwtAuthenticationProvider(decoder);
    }

    /** Null for no credential, or a wrong one. */
    @Nullable
    Caller callerOf(HttpServletRequest request) {
        String key = request.getHeader("X-API-Key");
        if (key != null) {
            return withKey(key);
        }
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return null;
        }
        String token = header.substring(BEARER.length()).strip();
        Caller caller = withKey(token);
        return caller != null || jwts == null || token.isEmpty() ? caller : withJwt(jwts, token);
    }

    private @Nullable Caller withKey(String key) {
        Role role = keys.roleOf(key);
        return role == null ? null : new Caller(role);
    }

    private static @Nullable Caller withJwt(JwtAuthenticationProvider jwts, String token) {
        try {
            List<String> scopes =
                    requireNonNull(jwts.authenticate(new BearerTokenAuthenticationToken(token)))
                            .getAuthorities()
                            .stream()
                            .map(GrantedAuthority::getAuthority)
                            .toList();
            return new Caller(Stream.of(Role.values())
                    .filter(role -> scopes.contains(role.getAuthority()))
                    .max(Comparator.naturalOrder())
                    .orElse(null));
        } catch (InvalidBearerTokenException e) {
            return null;
        } catch (AuthenticationException | JwtDecoderInitializationException e) {
            LOG.warn(
                    "The JWT issuer is not available: {}",
                    NestedExceptionUtils.getMostSpecificCause(e).getClass().getSimpleName());
            throw ProblemType.ISSUER_UNAVAILABLE.because(
                    "The service cannot fetch the issuer's keys to check the token. Try again.");
        }
    }
}
