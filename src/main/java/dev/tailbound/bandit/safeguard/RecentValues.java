package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An arm's latest losses in order, and before those, the last few that lay above the tail line. */
final class RecentValues {
    private static final int LATEST = 64;
    private static final int OLDER_SPIKES = 16;
    /** The share of its distance from the mean by which the line may move before the older spikes are given up. */
    private static final double LINE_SLACK = 0.1;

    /** Both newest first. */
    private double[] latest = {};

    private final List<Spike> older = new ArrayList<>();
    private double tailLine;
    private long count;
    /** Among so many of the latest losses, every spike is known. */
    private long reach;

    /** @param position the count when it came */
    private record Spike(long position, double loss) {}

    /**
     * Which of the latest {@code reach} losses lay above a line.
     *
     * @param ages ascending, where the newest loss is 1
     */
    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    record Crossings(double line, long[] ages, long reach) {}

    static RecentValues read(ByteBuffer stored) {
        RecentValues recent = new RecentValues();
        recent.tailLine = stored.getDouble();
        recent.count = stored.getLong();
        recent.reach = stored.getLong();
        recent.latest = new double[stored.get()];
        Arrays.setAll(recent.latest, index -> stored.getDouble());
        for (int left = stored.get(); left > 0; left--) {
            recent.older.add(new Spike(stored.getLong(), stored.getDouble()));
        }
        return recent;
    }

    void write(ByteBuffer stored) {
        stored.putDouble(tailLine).putLong(count).putLong(reach).put((byte) latest.length);
        for (double loss : latest) {
            stored.putDouble(loss);
        }
        stored.put((byte) older.size());
        older.forEach(spike -> stored.putLong(spike.position()).putDouble(spike.loss()));
    }

    double tailLine() {
        return tailLine;
    }

    /** The line moves with a new tau, and under some measures with the mean. */
    void follow(double line, double mean) {
        if (reach <= LATEST || Math.abs(line - tailLine) > LINE_SLACK * Math.abs(line - mean)) {
            tailLine = line;
            keepLatest(LATEST);
        }
    }

    void add(double loss) {
        if (latest.length < LATEST) {
            latest = Arrays.copyOf(latest, latest.length + 1);
        } else if (latest[LATEST - 1] > tailLine) {
            older.add(0, new Spike(count - LATEST + 1, latest[LATEST - 1]));
            if (older.size() > OLDER_SPIKES) {
                reach = count - older.remove(OLDER_SPIKES).position();
            }
        }
        System.arraycopy(latest, 0, latest, 1, latest.length - 1);
        latest[0] = loss;
        count++;
        reach++;
    }

    void keepLatest(long losses) {
        reach = Math.min(reach, losses);
        if (reach < latest.length) {
            latest = Arrays.copyOf(latest, (int) reach);
        }
        older.removeIf(spike -> age(spike) > reach);
    }

    /** Only the tail line is followed beyond the latest losses. */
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

    int spikesInARow() {
        int spikes = 0;
        while (spikes < latest.length && latest[spikes] > tailLine) {
            spikes++;
        }
        return spikes;
    }

    /** How many losses have come since the last one above the tail line. */
    long cleanRun() {
        long[] ages = crossings(tailLine).ages();
        return ages.length == 0 ? reach : ages[0] - 1;
    }

    /** So many of the latest losses. The ordinary ones that are still kept stand in for those that are not. */
    Evidence evidenceOfLatest(long losses) {
        Evidence evidence = new Evidence();
        double[] kept = Arrays.copyOf(latest, (int) Math.min(losses, latest.length));
        older.stream().filter(spike -> age(spike) <= losses).forEach(spike -> evidence.add(spike.loss(), 1));
        double missing = (double) (losses - kept.length - evidence.count());
        long ordinary = Arrays.stream(kept).filter(loss -> loss <= tailLine).count();
        for (double loss : kept) {
            evidence.add(loss, loss <= tailLine ? 1 + missing / ordinary : 1);
        }
        return evidence;
    }

    private long age(Spike spike) {
        return count - spike.position() + 1;
    }
}
