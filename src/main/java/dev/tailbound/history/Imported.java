package dev.tailbound.history;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an import did, or in a dry run would do. The fields after that flag belong to a dry run.
 *
 * @param skipped the rows that have no loss or no known arm, or do not meet {@code where}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Imported(
        long imported,
        long skipped,
        @Nullable List<String> warnings,
        @Nullable Boolean dryRun,
        @Nullable List<String> columns,
        @Nullable String armColumn,
        @Nullable String lossColumn,
        @Nullable List<ArmPreview> arms,
        @Nullable List<String> suggestions) {
    record ArmPreview(String key, long count, double mean, double risk, long failed, long leftOut) {}

    Imported {
        // A reply that 0.1.0 remembered has none.
        warnings = requireNonNullElse(warnings, List.of());
    }

    Imported(long imported, long skipped, List<String> warnings) {
        this(imported, skipped, warnings, null, null, null, null, null, null);
    }
}
