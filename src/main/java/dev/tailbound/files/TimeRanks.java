package dev.tailbound.files;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Ranks a file's rows by their times, in bounded memory. */
final class TimeRanks {
    /** Beyond this many unsorted rows, ranks are estimated from an even sample, which takes 1 MB. */
    private static final int MOST_SAMPLED = 1 << 17;

    private double[] sample = new double[16];
    private int size;
    private long rowsPerSample = 1;
    private long rows;
    private long rises;
    private long falls;
    private double previous = Double.NaN;

    void add(double time) {
        rises += time > previous ? 1 : 0;
        falls += time < previous ? 1 : 0;
        previous = time;
        if (size == MOST_SAMPLED && rows % rowsPerSample == 0) {
            size /= 2;
            rowsPerSample *= 2;
            IntStream.range(0, size).forEach(at -> sample[at] = sample[2 * at]);
        }
        if (rows++ % rowsPerSample == 0) {
            sample = size < sample.length ? sample : Arrays.copyOf(sample, 2 * size);
            sample[size++] = time;
        }
    }

    boolean isMostlyDescending() {
        return falls > rises;
    }

    /** Must be called between the last {@link #add} and the first {@link #rank}. */
    void finish() {
        Arrays.sort(sample, 0, size);
    }

    /** Returns the share of all rows that are no later than the row at {@code index}, which counts from 0. */
    double rank(long index, double time) {
        if (falls == 0 || rises == 0) {
            return (falls == 0 ? index + 1.0 : (double) (rows - index)) / rows;
        }
        return (countBelow(time) + countBelow(Math.nextUp(time)) + 1.0) / (2 * size);
    }

    private int countBelow(double time) {
        int low = 0;
        for (int high = size; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sample[middle] < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
