package dev.tailbound.platform.database;

/**
 * What a replica must know before the database lets it change an experiment or a simulation. A row keeps the lowest
 * format that holds it, so during an upgrade older replicas go on serving all that they understand.
 *
 * <p>Only a feature that a user asks for may raise a row's format. Whatever can appear by itself, such as a load curve, is
 * stored where older releases do not look, and has to bear with their writes in between.
 */
public final class StoredFormat {
    public static final int FIRST = 1;
    /** Also cancellations, resets, patched settings, and simulated arms that change. */
    public static final int SAFEGUARDS = 2;

    /** Also segments. */
    public static final int METRICS = 3;

    /** Also limits, a baseline, failures and deleted segments. */
    public static final int LIMITS = 4;

    /** Also backtests. Format 5 stands for patches, and no row has it, since they are folded in for an older replica. */
    public static final int BACKTESTS = 6;

    static final int LATEST = BACKTESTS;

    private StoredFormat() {}
}
