package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The latest values of one metric of one arm in order, and before those, the last few spikes: values above the tail line. */
public final class RecentValues {
    /** Enough to see an outage or a slowdown, and still only half a kilobyte to store. */
    private static final int LATEST = 64;

    /** Spikes that become a little more frequent show only over hundreds of values, so the spikes alone are kept longer. */
    private static final int OLDER_SPIKES = 16;

    /** The share of its distance from the mean by which the line may move before the older spikes are given up. */
    private static final double LINE_SLACK = 0.1;

    /** Both newest first. */
    private double[] latest;

    private final List<Spike> older;

    private double tailLine;
    private long count;

    /** Among this many of the latest values, every spike is known. */
    private long reach;

    /** The position is the count of values when it came. */
    public record Spike(long position, double value) {}

    /**
     * Which of the latest {@code reach} values lay above a line.
     *
     * @param ages ascending, where the newest value is 1
     */
    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    record Crossings(double line, long[] ages, long reach) {}

    RecentValues() {
        this(0, 0, 0, new double[0], new ArrayList<>());
    }

    public RecentValues(double tailLine, long count, long reach, double[] latest, List<Spike> older) {
        this.tailLine = tailLine;
        this.count = count;
        this.reach = reach;
        this.latest = latest;
        this.older = older;
    }

    public double tailLine() {
        return tailLine;
    }

    public long count() {
        return count;
    }

    public long reach() {
        return reach;
    }

    public double[] latest() {
        return latest.clone();
    }

    public List<Spike> older() {
        return Collections.unmodifiableList(older);
    }

    /** The tail line moves with a new tau, and under some risk measures with the mean. */
    public void add(double value, double line, double mean) {
        if (reach <= LATEST || Math.abs(line - tailLine) > LINE_SLACK * Math.abs(line - mean)) {
            tailLine = line;
            keepLatest(LATEST);
        }
        if (latest.length < LATEST) {
            latest = Arrays.copyOf(latest, latest.length + 1);
        } else if (latest[LATEST - 1] > tailLine) {
            older.add(0, new Spike(count - LATEST + 1, latest[LATEST - 1]));
            if (older.size() > OLDER_SPIKES) {
                reach = count - older.remove(OLDER_SPIKES).position();
            }
        }
        System.arraycopy(latest, 0, latest, 1, latest.length - 1);
        latest[0] = value;
        count++;
        reach++;
    }

    public void keepLatest(long values) {
        reach = Math.min(reach, values);
        if (reach < latest.length) {
            latest = Arrays.copyOf(latest, (int) reach);
        }
        older.removeIf(spike -> age(spike) > reach);
    }

    /** Only the tail line is followed beyond the latest values. */
    Crossings crossings(double line) {
        long[] ages = new long[latest.length + older.size()];
        int found = 0;
        for (int i = 0; i < latest.length; i++) {
            if (latest[i] > line) {
                ages[found++] = i + 1L;
            }
        }
        if (line != tailLine) {
            return new Crossings(line, Arrays.copyOf(ages, found), latest.length);
        }
        for (Spike spike : older) {
            ages[found++] = age(spike);
        }
        return new Crossings(line, Arrays.copyOf(ages, found), reach);
    }

    public int spikesInARow() {
        int spikes = 0;
        while (spikes < latest.length && latest[spikes] > tailLine) {
            spikes++;
        }
        return spikes;
    }

    /** How many values have come since the last one above the tail line. */
    long cleanRun() {
        long[] ages = crossings(tailLine).ages();
        return ages.length == 0 ? reach : ages[0] - 1;
    }

    /** This many of the latest values. The ordinary values that are still kept stand in for those that are not. */
    Evidence evidenceOfLatest(long values) {
        Evidence evidence = new Evidence();
        double[] kept = Arrays.copyOf(latest, (int) Math.min(values, latest.length));
        older.stream().filter(spike -> age(spike) <= values).forEach(spike -> evidence.add(spike.value(), 1));
        double missing = (double) (values - kept.length - evidence.count());
        long ordinary = Arrays.stream(kept).filter(value -> value <= tailLine).count();
        for (double value : kept) {
            evidence.add(value, value <= tailLine ? 1 + missing / ordinary : 1);
        }
        return evidence;
    }

    private long age(Spike spike) {
        return count - spike.position() + 1;
    }
}
