package dev.tailbound.state.layout;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * What turns one byte string into a similar one: its length and checksum, and then steps of new bytes followed by a run
 * from the old string. Deflate with the old string as its dictionary would do the same, at many times the cost.
 */
public final class Delta {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** A shorter run costs more to name than to repeat. */
    private static final int SHORTEST_RUN = 8;

    /** Away from the expected place, a short run is likely to be chance. Rows shift by only a few fields, so the search stays near. */
    private static final int SHORTEST_MOVED_RUN = 20;

    private static final int FURTHEST_MOVE = 48;

    /** A change is mostly a number or two in their old place, so a search at once would be wasted. */
    private static final int SEARCH_EVERY = 16;

    /** No row comes near this. A damaged length could otherwise ask for more memory than the process has. */
    private static final int LONGEST_ROW = 16 << 20;

    private Delta() {}

    public static void write(byte[] before, byte[] after, ByteBuffer out) {
        putSize(out, after.length);
        out.putInt(checksum(after));
        int written = 0;
        int shift = 0;
        for (int at = 0; at <= after.length - SHORTEST_RUN; ) {
            int from = runAt(before, at + shift, after, at) > 0
                    ? at + shift
                    : (at - written) % SEARCH_EVERY == Long.BYTES ? movedRun(before, at + shift, after, at) : -1;
            if (from < 0) {
                at++;
                continue;
            }
            shift = from - at;
            while (at > written && at + shift > 0 && after[at - 1] == before[at + shift - 1]) {
                at--;
            }
            int run = runAt(before, at + shift, after, at);
            putSize(out, at - written);
            out.put(after, written, at - written);
            putSize(out, run);
            putSize(out, at + shift);
            at += run;
            written = at;
        }
        if (written < after.length) {
            putSize(out, after.length - written);
            out.put(after, written, after.length - written);
        }
    }

    public static byte[] apply(byte[] before, ByteBuffer delta) {
        int size = getSize(delta);
        if (size > LONGEST_ROW) {
            throw new IllegalStateException("A patch gives its row " + size + " bytes");
        }
        byte[] after = new byte[size];
        int checksum = delta.getInt();
        for (int at = 0; at < after.length; ) {
            int fresh = getSize(delta);
            delta.get(after, at, fresh);
            at += fresh;
            if (at < after.length) {
                int run = getSize(delta);
                System.arraycopy(before, getSize(delta), after, at, run);
                at += run;
            }
        }
        if (checksum(after) != checksum) {
            throw new IllegalStateException("A patch does not fit the row that it is for");
        }
        return after;
    }

    /** Where the old string goes on like the new one, near that place or as far from its end; -1 if it does not. */
    private static int movedRun(byte[] before, int near, byte[] after, int at) {
        long next = (long) LONGS.get(after, at);
        int end = Math.min(before.length - SHORTEST_MOVED_RUN, near + FURTHEST_MOVE);
        for (int from = Math.max(0, near - FURTHEST_MOVE); from <= end; from++) {
            if ((long) LONGS.get(before, from) == next && runAt(before, from, after, at) >= SHORTEST_MOVED_RUN) {
                return from;
            }
        }
        int fromEnd = at + before.length - after.length;
        return runAt(before, fromEnd, after, at) >= SHORTEST_MOVED_RUN ? fromEnd : -1;
    }

    /** 0 for one that is too short. */
    private static int runAt(byte[] before, int from, byte[] after, int at) {
        if (from < 0
                || from > before.length - SHORTEST_RUN
                || (long) LONGS.get(before, from) != (long) LONGS.get(after, at)) {
            return 0;
        }
        int run = Arrays.mismatch(before, from, before.length, after, at, after.length);
        return run < 0 ? after.length - at : run;
    }

    private static int checksum(byte[] bytes) {
        CRC32 sum = new CRC32();
        sum.update(bytes);
        return (int) sum.getValue();
    }

    /** Seven bits to a byte, the lowest first. */
    private static void putSize(ByteBuffer out, int size) {
        int rest = size;
        for (; rest >= 128; rest >>= 7) {
            out.put((byte) (rest | 128));
        }
        out.put((byte) rest);
    }

    private static int getSize(ByteBuffer in) {
        int size = 0;
        for (int shift = 0; ; shift += 7) {
            int next = in.get();
            size |= (next & 127) << shift;
            if (next >= 0) {
                return size;
            }
        }
    }
}
