package dev.tailbound.platform.access;

import dev.tailbound.platform.text.WireName;
import org.springframework.security.core.GrantedAuthority;

/** Each role may do all that the one before it may. */
enum Role implements GrantedAuthority {
    READER,
    CLIENT,
    ADMIN;

    /** The JWT scope or role that grants it. */
    @Override
    public String getAuthority() {
        return "tailbound." + WireName.of(this);
    }

    boolean includes(Role other) {
        return compareTo(other) >= 0;
    }
}
