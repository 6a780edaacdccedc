package dev.tailbound.commit;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The latest stretches of time in which this replica took no commands, by the database's clock. It is immutable. */
public final class Breaks {
    static final Breaks NONE = new Breaks(List.of());

    /** This bounds the memory. To forget a break can only cut a grace short. */
    private static final int MOST_KEPT = 32;

    /** Oldest first. They do not overlap. */
    private final List<Break> all;

    private record Break(Instant from, Instant until) {}

    private Breaks(List<Break> all) {
        this.all = all;
    }

    /**
     * When a time limit from {@code start} to {@code due} really ends. A break within the limit may have kept a caller from
     * meeting it, so the grace follows that break. A break within the grace adds only its own length, or else breaks that
     * keep coming would put the end off for ever.
     */
    public Instant deadline(Instant start, Instant due, Duration grace) {
        Instant deadline = due;
        for (Break each : all) {
            if (each.from().isAfter(due)) {
                deadline = each.from().isAfter(deadline)
                        ? deadline
                        : deadline.plus(Duration.between(each.from(), each.until()));
            } else if (each.until().isAfter(start)) {
                deadline = later(deadline, each.until().plus(grace));
            }
        }
        return deadline;
    }

    Breaks with(Instant from, Instant until) {
        return with(new Breaks(List.of(new Break(from, until))));
    }

    Breaks with(Breaks others) {
        if (others.all.isEmpty()) {
            return this;
        }
        Deque<Break> merged = new ArrayDeque<>();
        Stream.concat(all.stream(), others.all.stream())
                .sorted(Comparator.comparing(Break::from))
                .forEachOrdered(next -> {
                    Break joined = merged.isEmpty()
                                    || next.from().isAfter(merged.getLast().until())
                            ? next
                            : merged.removeLast();
                    merged.add(new Break(joined.from(), later(joined.until(), next.until())));
                });
        return new Breaks(
                merged.stream().skip(Math.max(0, merged.size() - MOST_KEPT)).toList());
    }

    private static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
