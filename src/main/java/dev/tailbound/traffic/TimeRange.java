package dev.tailbound.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.http.ProblemType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A range of time and the length of its steps, as far as a request names them. */
record TimeRange(
        @Nullable Duration last,
        @Nullable Instant from,
        @Nullable Instant to,
        @Nullable Duration step) {
    private static final Duration USUAL_LENGTH = Duration.ofHours(1);
    private static final int USUAL_STEPS = 120;
    private static final int MOST_STEPS = 1000;

    private static final List<Duration> ROUND_STEPS = Stream.of(
                    "1S", "2S", "3S", "5S", "10S", "15S", "20S", "30S", "1M", "2M", "3M", "5M", "10M", "15M", "20M",
                    "30M", "1H", "2H", "3H", "4H", "6H", "8H", "12H")
            .map(time -> Duration.parse("PT" + time))
            .toList();

    /** The edges are the start of each step, and then the end of the last. */
    record Steps(Duration length, List<Instant> edges) {}

    TimeRange {
        if (last != null && (from != null || to != null)) {
            throw ProblemType.INVALID_REQUEST.because("Give the range either as last, or as from and to.");
        }
    }

    Steps stepsAt(Instant now) {
        Instant end = requireNonNullElse(to, now);
        Instant start = requireNonNullElse(from, end.minus(requireNonNullElse(last, USUAL_LENGTH)));
        if (!start.isBefore(end)) {
            throw ProblemType.INVALID_REQUEST.because("The parameter from must be before "
                    + (to == null ? "the present, which is " + now : "the parameter to") + ".");
        }
        Duration range = Duration.between(start, end);
        Duration length = requireNonNullElse(step, roundStepFor(range));
        if (length.multipliedBy(MOST_STEPS).compareTo(range) < 0) {
            throw ProblemType.INVALID_REQUEST.because("That range has more than " + MOST_STEPS + " steps of " + length
                    + ". Give a longer step, or a shorter range.");
        }
        // Steps that start at round times stay the same from one poll to the next.
        Instant first = step == null && from == null && to == null ? roundedDown(start, length) : start;
        List<Instant> edges = new ArrayList<>();
        for (Instant edge = first; edge.isBefore(end); edge = edge.plus(length)) {
            edges.add(edge);
        }
        edges.add(end);
        return new Steps(length, edges);
    }

    private static Duration roundStepFor(Duration range) {
        Duration exact = range.dividedBy(USUAL_STEPS);
        return ROUND_STEPS.stream()
                .filter(round -> round.compareTo(exact) >= 0)
                .findFirst()
                .orElse(Duration.ofDays(exact.minusNanos(1).toDays() + 1));
    }

    private static Instant roundedDown(Instant time, Duration length) {
        return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), length.toSeconds()) * length.toSeconds());
    }
}
