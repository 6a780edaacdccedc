package dev.tailbound.files.layout;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import java.util.List;

/** Tells when {@code where} or {@code failedWhen} may not do what was meant. */
public final class ConditionCheck {
    private final Layout layout;
    private final List<Trial> where;
    private final List<Trial> failedWhen;
    private boolean hasWantedRows;
    private boolean hasSoundCalls;

    private static final class Trial {
        final Layout.Test test;
        final CellCounts cells = new CellCounts();
        boolean hasHeld;

        Trial(Layout.Test test) {
            this.test = test;
        }

        void note(Row row) {
            if (!hasHeld) {
                cells.add(row.trimmed(test.column()));
                hasHeld = test.passes(row);
            }
        }

        String neverHeld() {
            return "No row meets " + UserText.quoted(test.condition().toString()) + ". The column has " + cells.listed()
                    + ".";
        }
    }

    public ConditionCheck(Layout layout) {
        this.layout = layout;
        this.where = layout.where().stream().map(Trial::new).toList();
        this.failedWhen = layout.failedWhen().stream().map(Trial::new).toList();
    }

    public boolean isWanted(Row row) {
        if (!hasWantedRows) {
            where.forEach(trial -> trial.note(row));
        }
        boolean isWanted = layout.isWanted(row);
        hasWantedRows |= isWanted;
        return isWanted;
    }

    public void noteCall(Row row, Warnings warnings) {
        hasSoundCalls = hasSoundCalls || !layout.hasFailed(row);
        for (Trial trial : failedWhen) {
            trial.note(row);
            if (trial.test.condition().cannotJudge(row.trimmed(trial.test.column())) && !layout.hasFailed(row)) {
                warnings.addRow(
                        row.line(),
                        "not taken for failed, since "
                                + UserText.quoted(trial.test.condition().toString())
                                + " cannot be said of a cell that is empty or no number.");
            }
        }
    }

    /** A known tool's own conditions for failures may well meet no row. */
    public void conclude(Options callers, Warnings warnings) {
        if (!hasWantedRows && !where.isEmpty()) {
            throw new FileFault(where.stream()
                    .filter(trial -> !trial.hasHeld)
                    .map(Trial::neverHeld)
                    .findFirst()
                    .orElse("No row meets every where. All of them must hold in the same row."));
        }
        if (!hasSoundCalls && !failedWhen.isEmpty()) {
            warnings.add("Every call counts as failed. Check failedWhen.");
        }
        if (callers.has(Option.FAILED_WHEN) && failedWhen.stream().noneMatch(trial -> trial.hasHeld)) {
            failedWhen.forEach(trial -> warnings.add(trial.neverHeld()));
        }
    }
}
