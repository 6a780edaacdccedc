package dev.tailbound.bandit.evidence;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Shares a limited number of samples out among groups. */
public final class SampleSizes {
    private SampleSizes() {}

    /** Small groups keep everything, and the others get even shares of what is left. */
    public static int[] shareOut(int limit, int[] sizes) {
        List<Integer> bySize = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingInt(group -> sizes[group]))
                .toList();
        int[] quotas = new int[sizes.length];
        int left = limit;
        for (int i = 0; i < sizes.length; i++) {
            int group = bySize.get(i);
            quotas[group] = Math.min(sizes[group], left / (sizes.length - i));
            left -= quotas[group];
        }
        return quotas;
    }
}
