package dev.tailbound.client;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one attempt asks for.
 *
 * @param tried the arms of the call's earlier attempts
 */
record Request(
        @Nullable String segment,
        @Nullable String subject,
        @Nullable List<String> eligibleArms,
        int fallbacks,
        List<String> tried) {
    static Request of(Options options) {
        return new Request(
                options.segment(), options.subject(), options.eligibleArms(), options.attempts() - 1, List.of());
    }

    Request after(String failed) {
        return new Request(
                segment,
                subject,
                eligibleArms,
                0,
                Stream.concat(tried.stream(), Stream.of(failed)).toList());
    }

    boolean allows(String arm) {
        return !tried.contains(arm) && (eligibleArms == null || eligibleArms.contains(arm));
    }

    Map<String, Object> body(int count) {
        return Json.object(
                "count", count,
                "segment", segment,
                "subject", subject,
                "eligibleArms", eligibleArms,
                "fallbacks", fallbacks > 0 ? fallbacks : null,
                "triedArms", tried.isEmpty() ? null : tried);
    }
}
