package dev.tailbound.bandit.traffic;

import org.jspecify.annotations.Nullable;

/**
 * What has to be remembered of a decision until its outcome comes.
 *
 * @param segmentRound its segment's own number for the round, or 0
 * @param isRestricted whether some active arm was not eligible
 * @param load its arm's calls in flight, itself included, or 0 if that was not known
 * @param coin null unless chance decided between the baseline and the learner
 */
public record Call(
        int arm,
        long round,
        long segmentRound,
        boolean isRestricted,
        int load,
        @Nullable Coin coin) {
    /** {@code share} was the chance of the baseline. */
    public record Coin(double share, boolean isBaseline) {}

    /** A segment that was rebuilt from part of the log has had fewer rounds than its pending calls remember. */
    public Call withSegmentRoundUpTo(long rounds) {
        return segmentRound <= rounds ? this : new Call(arm, round, rounds, isRestricted, load, coin);
    }

    /** As its segment's learner counts it. */
    public Call inSegment() {
        return new Call(arm, segmentRound, 0, isRestricted, load, null);
    }
}
