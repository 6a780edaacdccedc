package dev.tailbound.decision;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/** What became of one reported loss. The detail explains every status but {@code recorded} and {@code duplicate}. */
record LossResult(
        @Nullable String decisionId,
        Status status,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String detail,
        @JsonIgnore @Nullable String pointer) {
    enum Status {
        RECORDED,
        DUPLICATE,
        CONFLICT,
        EXPIRED,
        UNKNOWN,
        INVALID
    }
}
