package dev.tailbound.status;

import dev.tailbound.platform.database.DamagedState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a person should look at. The segment is set if it concerns only that one. */
record Attention(
        Code code,
        @Nullable String arm,
        @Nullable String segment,
        String detail,
        @Nullable Excess excess,
        List<Cause> causes) {
    static final Attention UNREADABLE = new Attention(
            Code.UNREADABLE,
            null,
            null,
            "Its stored state cannot be read. The service's log has the cause. " + DamagedState.ADVICE);

    /** A risk that is over its budget. The losses are counted only for the risk of recent calls. */
    record Excess(
            String metric,
            double risk,
            double tau,
            @Nullable Integer losses) {}

    Attention(Code code, @Nullable String arm, @Nullable String segment, String detail) {
        this(code, arm, segment, detail, null, List.of());
    }

    /** The most urgent first. */
    enum Code {
        UNREADABLE,
        PINNED_OVER_BUDGET,
        NONE_WITHIN_BUDGET,
        OUT_OF_CAPACITY,
        LOSSES_NOT_ARRIVING,
        ARM_DOWN,
        ARM_SILENT,
        ARM_REFUSING,
        ARM_UNUSED,
        OVER_LIMIT,
        SERVED_OVER_BUDGET,
        METRIC_NOT_REPORTED,
        SEGMENT_NEEDED,
        SATURATED_TAIL,
        TOO_MANY_SEGMENTS
    }
}
