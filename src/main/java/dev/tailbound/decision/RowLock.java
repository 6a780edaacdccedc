package dev.tailbound.decision;

import java.time.Instant;

/** An experiment's row, held until the transaction ends. {@code now} is the database's clock, which all replicas share. */
record RowLock(long id, String key, long version, Receipts receipts, Instant now) {}
