package dev.tailbound.client;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What narrows one choice. Start from {@link #NONE}.
 *
 * @param eligibleArms null for all
 * @param attempts if the function throws, another arm is tried, up to so many in all
 * @param timeout after this an attempt has failed, and its thread is interrupted or its future cancelled; null for no limit
 */
public record Options(
        @Nullable String segment,
        @Nullable String subject,
        @Nullable List<String> eligibleArms,
        int attempts,
        @Nullable Duration timeout) {
    public static final Options NONE = new Options(null, null, null, 1);

    public Options {
        if (eligibleArms != null && eligibleArms.isEmpty()) {
            throw new IllegalArgumentException("eligibleArms must list at least one arm");
        }
        if (timeout != null && (timeout.isNegative() || timeout.isZero())) {
            throw new IllegalArgumentException("timeout must be above 0");
        }
        segment = "".equals(segment) ? null : segment;
        subject = "".equals(subject) ? null : subject;
        eligibleArms = eligibleArms == null ? null : List.copyOf(eligibleArms);
        attempts = Math.max(1, Math.min(1000, attempts));
    }

    public Options(
            @Nullable String segment, @Nullable String subject, @Nullable List<String> eligibleArms, int attempts) {
        this(segment, subject, eligibleArms, attempts, null);
    }

    public Options withSegment(@Nullable String name) {
        return new Options(name, subject, eligibleArms, attempts, timeout);
    }

    public Options withSubject(@Nullable String name) {
        return new Options(segment, name, eligibleArms, attempts, timeout);
    }

    public Options withEligibleArms(List<String> arms) {
        return new Options(segment, subject, arms, attempts, timeout);
    }

    public Options withAttempts(int most) {
        return new Options(segment, subject, eligibleArms, most, timeout);
    }

    public Options withTimeout(@Nullable Duration length) {
        return new Options(segment, subject, eligibleArms, attempts, length);
    }
}
