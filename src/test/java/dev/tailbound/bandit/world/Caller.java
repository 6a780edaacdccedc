package dev.tailbound.bandit.world;

import java.util.List;

/** Who makes a call. Null stands for no segment, for every active arm, and for a caller that is not sticky. */
public record Caller(Integer segment, List<Integer> eligible, String subject) {
    public static final Caller ANYONE = new Caller(null, null, null);

    public static Caller inSegment(int segment) {
        return new Caller(segment, null, null);
    }

    public String segmentName() {
        return segment == null ? null : "s" + segment;
    }
}
