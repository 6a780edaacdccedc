package dev.tailbound.client;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What narrows one choice. Start from {@link #NONE}.
 *
 * @param eligibleArms null for all
 * @param attempts if the function throws, the next arm is tried, up to so many
 */
public record Options(
        @Nullable String segment,
        @Nullable String subject,
        @Nullable List<String> eligibleArms,
        int attempts) {
    public static final Options NONE = new Options(null, null, null, 1);

    public Options {
        if (eligibleArms != null && eligibleArms.isEmpty()) {
            throw new IllegalArgumentException("eligibleArms must list at least one arm");
        }
        segment = "".equals(segment) ? null : segment;
        subject = "".equals(subject) ? null : subject;
        eligibleArms = eligibleArms == null ? null : List.copyOf(eligibleArms);
        attempts = Math.max(1, Math.min(1000, attempts));
    }

    public Options withSegment(@Nullable String name) {
        return new Options(name, subject, eligibleArms, attempts);
    }

    public Options withSubject(@Nullable String name) {
        return new Options(segment, name, eligibleArms, attempts);
    }

    public Options withEligibleArms(List<String> arms) {
        return new Options(segment, subject, arms, attempts);
    }

    public Options withAttempts(int most) {
        return new Options(segment, subject, eligibleArms, most);
    }

    Map<String, Object> request(int count) {
        Map<String, Object> body = new HashMap<>(Map.of("count", count));
        body.compute("segment", (name, absent) -> segment);
        body.compute("subject", (name, absent) -> subject);
        body.compute("eligibleArms", (name, absent) -> eligibleArms);
        body.compute("fallbacks", (name, absent) -> attempts > 1 ? attempts - 1 : null);
        return body;
    }
}
