package dev.tailbound.platform.text;

public final class Losses {
    /** No loss may be larger in size, which leaves its square and sums of squares finite. */
    public static final double LIMIT = 1e100;

    private Losses() {}
}
