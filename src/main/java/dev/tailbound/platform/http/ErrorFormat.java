package dev.tailbound.platform.http;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** The error shape of a protocol that has its own. */
public interface ErrorFormat {
    record Reply(int status, Object body) {}

    /** Null for a request that is not this protocol's. */
    @Nullable
    Reply replyTo(HttpServletRequest request, Problem problem);
}
