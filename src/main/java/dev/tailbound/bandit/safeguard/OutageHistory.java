package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.traffic.Traffic;
import org.jspecify.annotations.Nullable;

/**
 * When one metric of one arm went down and came back.
 *
 * @param figuresWhenDown null unless it is down
 * @param wentDownIn the round in which it last went down
 * @param outages how many it had had by then, where earlier ones count less and less
 * @param needsFollowUp whether its latest values hint at a change, which a few more calls would prove or refute
 * @param changedIn the round from which decisions describe the arm as it has been since its last incident
 * @param probedIn the round of the arm's last probe, which is kept only with the loss
 */
public record OutageHistory(
        @Nullable Profile figuresWhenDown,
        long wentDownIn,
        double outages,
        boolean needsFollowUp,
        long changedIn,
        long probedIn) {
    static final OutageHistory NONE = new OutageHistory(null, 0, 0, false, 0, 0);

    public boolean isDown() {
        return figuresWhenDown != null;
    }

    public boolean wasEverDown() {
        return outages > 0;
    }

    public boolean predatesChange(long decidedIn) {
        return decidedIn < changedIn;
    }

    OutageHistory down(long round, long changeRound, Profile figures) {
        double earlier = outages * Math.pow(2, (double) (wentDownIn - round) / Traffic.MEMORY);
        return new OutageHistory(figures, round, 1 + earlier, needsFollowUp, changeRound, probedIn);
    }

    OutageHistory up(long changeRound) {
        return new OutageHistory(null, wentDownIn, outages, needsFollowUp, changeRound, probedIn);
    }

    OutageHistory withFollowUp(boolean isNeeded) {
        return new OutageHistory(figuresWhenDown, wentDownIn, outages, isNeeded, changedIn, probedIn);
    }

    OutageHistory probed(long round) {
        return new OutageHistory(figuresWhenDown, wentDownIn, outages, needsFollowUp, changedIn, round);
    }
}
