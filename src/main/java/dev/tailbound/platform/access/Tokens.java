package dev.tailbound.platform.access;

import dev.tailbound.platform.http.ProblemType;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;

/** Checks a JWT, and finds the role in its claims. */
final class Tokens {

    private static final int LONGEST_REASON = 300;

    private final JwtDecoder decoder;
    private final List<String> roleClaims;

    /** The first of the claims that a token has counts. */
    Tokens(JwtDecoder decoder, List<String> roleClaims) {
        this.decoder = decoder;
        this.roleClaims = roleClaims;
    }

    /** Null for a token that is not valid. That, or a lack of roles, is explained in the response's challenge. */
    @Nullable
    Caller callerOf(String token, HttpServletResponse response) {
        Map<String, Object> claims;
        try {
            claims = decoder.decode(token).getClaims();
        } catch (BadJwtException e) {
            challenge(response, "invalid_token", String.valueOf(e.getMessage()));
            return null;
        } catch (JwtException e) {
            throw ProblemType.ISSUER_UNAVAILABLE.because(
                    "The service cannot fetch the issuer's keys to check the token. Try again.");
        }
        Collection<?> granted = roleClaims.stream()
                .map(name -> find(claims, name))
                .filter(Objects::nonNull)
                .findFirst()
                .map(Tokens::items)
                .orElse(List.of());
        Role role = Stream.of(Role.values())
                .filter(each -> granted.contains(each.getAuthority()))
                .max(Comparator.naturalOrder())
                .orElse(null);
        if (role == null) {
            challenge(
                    response,
                    "insufficient_scope",
                    "The claim " + String.join(" or ", roleClaims)
                            + " has none of tailbound.reader, tailbound.client and tailbound.admin. TAILBOUND_JWT_ROLES_CLAIM names another claim.");
        }
        return new Caller(role);
    }

    /** A dot leads into a nested claim, unless it is part of a name, as in a URL. */
    private static @Nullable Object find(Map<?, ?> claims, String path) {
        Object found = claims.get(path);
        for (int dot = path.indexOf('.'); found == null && dot >= 0; dot = path.indexOf('.', dot + 1)) {
            if (claims.get(path.substring(0, dot)) instanceof Map<?, ?> nested) {
                found = find(nested, path.substring(dot + 1));
            }
        }
        return found;
    }

    private static Collection<?> items(Object claim) {
        return claim instanceof Collection<?> list
                ? list
                : List.of(claim.toString().split(" ", -1));
    }

    /** RFC 6750 allows only printable ASCII here, without quotes or backslashes. */
    private static void challenge(HttpServletResponse response, String error, String reason) {
        String safe =
                reason.substring(0, Math.min(LONGEST_REASON, reason.length())).replaceAll("[^ !#-\\[\\]-~]", "?");
        response.setHeader(
                HttpHeaders.WWW_AUTHENTICATE, "Bearer error=\"" + error + "\", error_description=\"" + safe + "\"");
    }
}
