package dev.tailbound.bandit.traffic;

import org.jspecify.annotations.Nullable;

/**
 * What has to be remembered of a call until its outcome comes.
 *
 * @param segmentRound its segment's own number for the round, or 0
 * @param load its arm's calls in flight, itself included, or 0 if that was not known
 * @param coin null unless chance decided between the baseline and the learner
 */
public record Call(
        int arm,
        long round,
        long segmentRound,
        Kind kind,
        int load,
        @Nullable Coin coin) {
    public enum Kind {
        /** A decision for which every active arm was eligible. */
        OPEN,
        /** A decision for which some were not. */
        RESTRICTED,
        /** A call that had no decision, so that its load and its eligible arms are not known. */
        OBSERVED
    }

    /** {@code share} was the chance of the baseline. */
    public record Coin(double share, boolean isBaseline) {}

    public boolean isRestricted() {
        return kind == Kind.RESTRICTED;
    }

    public boolean isObserved() {
        return kind == Kind.OBSERVED;
    }

    /** A segment that was rebuilt from part of the log has had fewer rounds than its pending calls remember. */
    public Call withSegmentRoundUpTo(long rounds) {
        return segmentRound <= rounds ? this : new Call(arm, round, rounds, kind, load, coin);
    }

    /** The call as its segment's learner counts it. */
    public Call inSegment() {
        return new Call(arm, segmentRound, 0, kind, load, null);
    }
}
