package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Condition;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import java.util.List;

/** Warns when {@code where} or {@code failedWhen} may not do what the user meant. */
public final class ConditionCheck {
    private final Layout layout;
    private final List<Tracker> where;
    private final List<Tracker> failedWhen;
    private boolean hasMetWhere;
    private boolean hasSuccessfulCalls;

    private static final class Tracker {
        final Layout.ColumnCondition test;
        final CellCounts cells = new CellCounts();
        boolean wasMet;

        Tracker(Layout.ColumnCondition test) {
            this.test = test;
        }

        void observe(Row row) {
            if (!wasMet) {
                cells.add(row.trimmed(test.column()));
                wasMet = test.passes(row);
            }
        }

        String neverMetMessage() {
            return "No row meets " + UserText.quoted(test.condition().toString()) + ". The column has " + cells.listed()
                    + ".";
        }
    }

    public ConditionCheck(Layout layout) {
        this.layout = layout;
        this.where = layout.where().stream().map(Tracker::new).toList();
        this.failedWhen = layout.failedWhen().stream().map(Tracker::new).toList();
    }

    public boolean meetsWhere(Row row) {
        if (!hasMetWhere) {
            where.forEach(tracker -> tracker.observe(row));
        }
        boolean meetsWhere = layout.meetsWhere(row);
        hasMetWhere |= meetsWhere;
        return meetsWhere;
    }

    public void observeCall(Row row, boolean failed, Warnings warnings) {
        hasSuccessfulCalls |= !failed;
        for (Tracker tracker : failedWhen) {
            tracker.observe(row);
            Condition condition = tracker.test.condition();
            if (!failed && condition.cannotCompare(row.trimmed(tracker.test.column()))) {
                warnings.addRow(
                        row.line(),
                        "not taken for failed, since " + UserText.quoted(condition.toString())
                                + " cannot be said of a cell that is empty or no number.");
            }
        }
    }

    /** Only the user's own {@code failedWhen} is expected to match a row. A known tool's conditions need not. */
    public void finish(Options given, Warnings warnings) {
        if (!hasMetWhere && !where.isEmpty()) {
            throw new FileFault(where.stream()
                    .filter(tracker -> !tracker.wasMet)
                    .map(Tracker::neverMetMessage)
                    .findFirst()
                    .orElse("No row meets every where. All of them must hold in the same row."));
        }
        if (!hasSuccessfulCalls && !failedWhen.isEmpty()) {
            warnings.add("Every call counts as failed. Check failedWhen.");
        }
        if (given.has(Option.FAILED_WHEN) && failedWhen.stream().noneMatch(tracker -> tracker.wasMet)) {
            failedWhen.forEach(tracker -> warnings.add(tracker.neverMetMessage()));
        }
    }
}
