package dev.tailbound.log;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

final class Runs {
    private Runs() {}

    /** Cuts the list wherever an item does not follow on from the one before. The losses of a batch stay together. */
    static <T> List<List<T>> of(List<T> sorted, BiPredicate<T, T> followsOn) {
        List<List<T>> runs = new ArrayList<>();
        int first = 0;
        for (int next = 1; next <= sorted.size(); next++) {
            if (next == sorted.size() || !followsOn.test(sorted.get(next - 1), sorted.get(next))) {
                runs.add(sorted.subList(first, next));
                first = next;
            }
        }
        return runs;
    }
}
