package dev.tailbound.platform.access;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;

/** An authenticated caller, known only by role. A valid JWT with none of the scopes has no role. */
final class Caller extends AbstractAuthenticationToken {
    private final @Nullable Role role;

    Caller(@Nullable Role role) {
        super(role == null ? List.of() : List.of(role));
        this.role = role;
        setAuthenticated(true);
    }

    @Nullable
    Role role() {
        return role;
    }

    boolean isAtLeast(Role needed) {
        return role != null && role.includes(needed);
    }

    @Override
    public Object getCredentials() {
        return "";
    }

    @Override
    public Object getPrincipal() {
        return String.valueOf(role);
    }
}
