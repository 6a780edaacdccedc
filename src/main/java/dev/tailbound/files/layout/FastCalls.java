package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Looks in an unread column for a value whose calls have far smaller losses than the other calls of the same arms. Whatever the
 * column is called, those are often cache hits, health checks or errors.
 */
public final class FastCalls {
    private static final double TIMES_SMALLER = 5;

    private final int column;
    private final String name;
    private final List<String> values;

    /** By arm and then by value: the calls, and the sum of their losses. */
    private final Map<String, double[][]> tallies = new HashMap<>();

    private boolean hasNegativeLoss;

    FastCalls(int column, String name, List<String> values) {
        this.column = column;
        this.name = name;
        this.values = values;
    }

    /** Must be called for each call that is not marked as failed. */
    public void observe(Row row, String arm, double loss) {
        String cell = row.trimmed(column);
        int place = values.indexOf(Cells.isMissing(cell) ? "" : cell);
        if (place >= 0) {
            double[] tally = tallies.computeIfAbsent(arm, absent -> new double[values.size()][2])[place];
            tally[0]++;
            tally[1] += loss;
        }
        hasNegativeLoss |= loss < 0;
    }

    /** The commonest value is taken for the usual calls. */
    public void warn(Options options, Warnings warnings) {
        for (int place = 1; place < values.size() && !hasNegativeLoss; place++) {
            if (isFarSmaller(place)) {
                String leaveOut = options.advice(Option.WHERE, name + "!=" + values.get(place));
                warnings.suggest(leaveOut);
                warnings.add("The calls with " + UserText.quoted(values.get(place)) + " in the column "
                        + UserText.quoted(name)
                        + " have far smaller losses than the other calls of their arms, as cache hits and errors do."
                        + " If they failed, name them with failedWhen. To leave them out, add " + leaveOut);
            }
        }
    }

    private boolean isFarSmaller(int place) {
        double seen = 0;
        double expected = 0;
        for (double[][] ofArm : tallies.values()) {
            if (ofArm[0][0] > 0) {
                seen += ofArm[place][1];
                expected += ofArm[place][0] * ofArm[0][1] / ofArm[0][0];
            }
        }
        return seen * TIMES_SMALLER < expected;
    }
}
