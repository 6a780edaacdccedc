package dev.tailbound.commit;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * Tells one committed state of an experiment from every other. After a restore or a failover the same version can come
 * round again, but not with the same revision and receipts.
 *
 * @param revision drawn at random whenever the definition is written, which leaves no receipt
 */
public record Stamp(long version, long revision, Receipts receipts) {
    public static final Stamp NONE = new Stamp(0, 0, Receipts.NONE);

    public static Stamp read(ResultSet row) throws SQLException {
        return new Stamp(row.getLong("version"), row.getLong("revision"), Receipts.read(row));
    }

    /** For entity tags. */
    public long digest() {
        return receipts.ofCommits().reduce(31 * version + revision, (sum, receipt) -> 1_000_003 * sum + receipt);
    }

    /** Whether only other writers' commits have been added to that one. After a failover, it may be in no history at all. */
    boolean follows(Stamp earlier) {
        return revision == earlier.revision
                && earlier.receipts.ofCommits().limit(1).anyMatch(receipts.newestFirst()::contains);
    }

    Stamp next(long receipt) {
        return new Stamp(version + 1, revision, receipts.with(receipt));
    }
}
