package dev.tailbound.bandit.safeguard;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** All that the safeguards keep about one metric of one arm. Only the loss's backlog is used. */
record Watch(RecentValues recent, Backlog backlog, OutageHistory outages) {
    static final int MAX_STORED_BYTES = 900;

    static Watch startingAt(long round, long served) {
        return new Watch(new RecentValues(), new Backlog(round, served), new OutageHistory());
    }

    /** The stored form is the three parts' fields in order, big-endian. */
    static Watch fromBytes(byte[] bytes) {
        ByteBuffer stored = ByteBuffer.wrap(bytes);
        return new Watch(RecentValues.read(stored), Backlog.read(stored), OutageHistory.read(stored));
    }

    byte[] toBytes() {
        ByteBuffer stored = ByteBuffer.allocate(MAX_STORED_BYTES);
        recent.write(stored);
        backlog.write(stored);
        outages.write(stored);
        return Arrays.copyOf(stored.array(), stored.position());
    }
}
