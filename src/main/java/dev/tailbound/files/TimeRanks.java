package dev.tailbound.files;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Where each row stands in time, from one reading of the time column, in bounded memory. */
final class TimeRanks {
    /** Beyond so many rows that are in no order, a row's place is judged from an even sample of them. */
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

    /** To be called after the last {@link #add}. */
    void finish() {
        Arrays.sort(sample, 0, size);
    }

    /** The share of all rows that are no later than this one, which is the file's {@code index}th, from 0. */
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
