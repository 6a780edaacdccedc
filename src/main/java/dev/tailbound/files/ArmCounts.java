package dev.tailbound.files;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.layout.RowCheck;
import dev.tailbound.platform.text.UserText;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts the calls of each arm. Names are kept as written, in the order of their first losses. */
final class ArmCounts {
    /** No experiment has this many arms, so the arm column is probably the wrong column. */
    private static final int MOST_ARMS = 10_000;

    private static final int LONGEST_NAME = 1000;

    private final Map<String, Arm> arms = new LinkedHashMap<>();
    private final Map<String, Long> leftOut = new HashMap<>();
    private @Nullable Arm previous;
    private boolean isGrouped = true;

    private static final class Arm {
        final String name;
        final long firstLine;
        long lines;
        long calls;
        long failed;
        long callsRanked;

        Arm(String name, long firstLine) {
            this.name = name;
            this.firstLine = firstLine;
        }
    }

    void count(long line, String name, boolean failed, long calls) {
        Arm arm = arms.get(name);
        isGrouped &= arm == null || arm == previous;
        if (arm == null) {
            if (arms.size() == MOST_ARMS || name.length() > LONGEST_NAME) {
                throw FileFault.atLine(
                        line,
                        "the arm " + UserText.quoted(name) + " is one of over " + MOST_ARMS + ", or has over "
                                + LONGEST_NAME + " characters. Check the arm column");
            }
            arm = new Arm(name, line);
            arms.put(name, arm);
        }
        arm.lines++;
        arm.calls += calls;
        arm.failed += failed ? calls : 0;
        previous = arm;
    }

    void countLeftOut(String name) {
        if (leftOut.containsKey(name) || (leftOut.size() < MOST_ARMS && name.length() <= LONGEST_NAME)) {
            leftOut.merge(name, 1L, Long::sum);
        }
    }

    /** Leaves out labels such as "Total". A real arm of such a name would have more than one row. */
    void removeTotals(Predicate<String> isKnownArm, Warnings warnings) {
        Set<String> totals = arms.keySet().stream()
                .filter(name -> requireNonNull(arms.get(name)).lines == 1
                        && RowCheck.isTotalLabel(name)
                        && !isKnownArm.test(name))
                .collect(Collectors.toSet());
        for (String name : totals) {
            long line = requireNonNull(arms.remove(name)).firstLine;
            warnings.addRow(line, UserText.quoted(name) + " was left out as a total, not an arm.");
        }
    }

    Map<String, Long> firstLines() {
        Map<String, Long> lines = new LinkedHashMap<>();
        arms.forEach((name, arm) -> lines.put(name, arm.firstLine));
        return lines;
    }

    /** Returns null for an unknown arm. All rows of an arm share one string, which makes lookups by name fast. */
    @Nullable
    String internedName(String name) {
        Arm arm = arms.get(name);
        return arm == null ? null : arm.name;
    }

    long failed(String name) {
        return requireNonNull(arms.get(name)).failed;
    }

    long leftOut(String name) {
        return leftOut.getOrDefault(name, 0L);
    }

    long calls(String name) {
        return requireNonNull(arms.get(name)).calls;
    }

    /** Whether the file has one arm after the other, so that its order says nothing about time. */
    boolean isGrouped() {
        return isGrouped && arms.size() > 1 && arms.values().stream().anyMatch(arm -> arm.lines > 1);
    }

    /** Ranks the arm's next call as if every arm's calls were spread evenly over the same period. */
    double nextTimeRank(String name) {
        Arm arm = requireNonNull(arms.get(name));
        return (double) (arm.callsRanked++ % arm.calls + 1) / arm.calls;
    }
}
