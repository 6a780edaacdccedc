package dev.tailbound.client;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arm for one attempt.
 *
 * @param id null if the service did not make the decision
 * @param fallbacks null unless they were asked for
 */
record Decision(
        String arm,
        @Nullable String id,
        @Nullable String safeguard,
        @Nullable List<String> fallbacks) {
    /** The answer to a failover when no other arm has room. */
    static final Decision NO_ARM = of("", null);

    static Decision of(String arm, @Nullable String id) {
        return new Decision(arm, id, null, null);
    }

    static Decision read(Json made) {
        String arm = made.get("arm").text();
        String id = made.get("id").text();
        if (arm == null || id == null) {
            throw TailboundException.unusable(null);
        }
        Json fallbacks = made.get("fallbacks");
        return new Decision(
                arm, id, made.get("safeguard").text(), fallbacks.value() == null ? null : fallbacks.texts());
    }
}
