package dev.tailbound.commit;

/**
 * Tells one committed state of an experiment from every other. After a restore or a failover the same version can come
 * round again, but not with the same receipts.
 */
public record Stamp(long version, Receipts receipts) {
    Stamp next(long receipt) {
        return new Stamp(version + 1, receipts.with(receipt));
    }
}
