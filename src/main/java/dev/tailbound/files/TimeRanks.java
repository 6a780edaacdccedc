package dev.tailbound.files;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Where each row stands in time, from one reading of the time column, in bounded memory. */
final class TimeRanks {
    /** Beyond so many rows that are in no order, a row's place is judged from an even sample of them. */
    private static final int MOST_KEPT = 1 << 17;

    private double[] kept = new double[16];
    private int size;
    private long stride = 1;
    private long rows;
    private long rises;
    private long falls;
    private double previous = Double.NaN;

    void add(double time) {
        rises += time > previous ? 1 : 0;
        falls += time < previous ? 1 : 0;
        previous = time;
        if (size == MOST_KEPT && rows % stride == 0) {
            size /= 2;
            stride *= 2;
            IntStream.range(0, size).forEach(at -> kept[at] = kept[2 * at]);
        }
        if (rows++ % stride == 0) {
            kept = size < kept.length ? kept : Arrays.copyOf(kept, 2 * size);
            kept[size++] = time;
        }
    }

    boolean runsBackwards() {
        return falls > rises;
    }

    /** To be called after the last {@link #add}. */
    void close() {
        Arrays.sort(kept, 0, size);
    }

    /** The share of all rows that are no later than this one, which is the file's {@code index}th, from 0. */
    double place(long index, double time) {
        if (falls == 0 || rises == 0) {
            return (falls == 0 ? index + 1.0 : (double) (rows - index)) / rows;
        }
        return (countBelow(time) + countBelow(Math.nextUp(time)) + 1.0) / (2 * size);
    }

    private int countBelow(double time) {
        int low = 0;
        for (int high = size; low < high; ) {
            int middle = (low + high) >>> 1;
            if (kept[middle] < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
