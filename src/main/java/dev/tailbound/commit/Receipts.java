package dev.tailbound.commit;

import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * The last commit of each recent writer, kept in the experiment's row. A replica that lost its connection during COMMIT
 * finds out here whether the commit happened: it runs one transaction per experiment at a time, and no one else replaces
 * its receipt. A receipt is the writer in the high 32 bits and a serial number in the low ones.
 */
public record Receipts(List<Long> newestFirst) {
    static final Receipts NONE = new Receipts(List.of());
    static final int WRITERS_KEPT = 16;

    /** Added at the end when the same state is stored in another way. Every replica, of any release, then reads it afresh. */
    public static final long REARRANGED = 0;

    enum Verdict {
        COMMITTED,
        ROLLED_BACK,
        UNKNOWN
    }

    static Receipts read(ResultSet row) throws SQLException {
        return new Receipts(List.of((Long[]) row.getArray("receipts").getArray()));
    }

    /** Gives out one replica's receipts. */
    static LongSupplier newWriter() {
        long writer = (long) new SecureRandom().nextInt() << Integer.SIZE;
        AtomicInteger serial = new AtomicInteger();
        return () -> writer | Integer.toUnsignedLong(serial.incrementAndGet());
    }

    Stream<Long> ofCommits() {
        return newestFirst.stream().filter(receipt -> receipt != REARRANGED);
    }

    Receipts with(long receipt) {
        Stream<Long> others = ofCommits().filter(kept -> !sameWriter(kept, receipt));
        return new Receipts(
                Stream.concat(Stream.of(receipt), others).limit(WRITERS_KEPT).toList());
    }

    /** What became of a commit, given how many versions have been written since it began. */
    Verdict verdictOn(long receipt, long versionsSince) {
        if (newestFirst.contains(receipt)) {
            return Verdict.COMMITTED;
        }
        boolean mayBePushedOut = newestFirst.size() >= WRITERS_KEPT
                && versionsSince > WRITERS_KEPT
                && newestFirst.stream().noneMatch(kept -> sameWriter(kept, receipt));
        return mayBePushedOut ? Verdict.UNKNOWN : Verdict.ROLLED_BACK;
    }

    private static boolean sameWriter(long first, long second) {
        return first >> Integer.SIZE == second >> Integer.SIZE;
    }
}
