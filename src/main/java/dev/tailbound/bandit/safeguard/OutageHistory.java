package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Profile;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One arm's falls and recoveries, and when it was last probed. */
final class OutageHistory {
    private static final double FALLS_HALF_LIFE = 5000;

    /** What it looked like when it fell; null unless it is down. */
    private @Nullable Profile figuresWhenDown;

    private long fellAt;
    private double falls;
    private boolean needsFollowUp;
    private long changedIn;
    private long probedAt;

    static OutageHistory read(ByteBuffer stored) {
        OutageHistory outages = new OutageHistory();
        outages.figuresWhenDown = stored.get() == 0 ? null : new Profile(stored.getDouble(), stored.getDouble());
        outages.fellAt = stored.getLong();
        outages.falls = stored.getDouble();
        outages.needsFollowUp = stored.get() != 0;
        outages.changedIn = stored.getLong();
        outages.probedAt = stored.getLong();
        return outages;
    }

    void write(ByteBuffer stored) {
        stored.put((byte) (figuresWhenDown == null ? 0 : 1));
        if (figuresWhenDown != null) {
            stored.putDouble(figuresWhenDown.mean()).putDouble(figuresWhenDown.risk());
        }
        stored.putLong(fellAt)
                .putDouble(falls)
                .put((byte) (needsFollowUp ? 1 : 0))
                .putLong(changedIn)
                .putLong(probedAt);
    }

    @Nullable
    Profile figuresWhenDown() {
        return figuresWhenDown;
    }

    boolean isDown() {
        return figuresWhenDown != null;
    }

    boolean hasEverFallen() {
        return falls > 0;
    }

    long fellAt() {
        return fellAt;
    }

    /** At its last fall, that one included. Earlier ones count less and less. */
    double falls() {
        return falls;
    }

    /** Whether its latest losses hint at a change, which a few more calls would prove or refute. */
    boolean needsFollowUp() {
        return needsFollowUp;
    }

    /** Whether a decision is older than the one whose loss showed the last change. */
    boolean predatesChange(long decidedIn) {
        return decidedIn < changedIn;
    }

    long probedAt() {
        return probedAt;
    }

    void probe(long round) {
        probedAt = round;
    }

    void askForFollowUp(boolean isNeeded) {
        needsFollowUp = isNeeded;
    }

    void fall(long round, long decidedIn, Profile to) {
        falls = 1 + falls * Math.pow(2, (fellAt - round) / FALLS_HALF_LIFE);
        fellAt = round;
        figuresWhenDown = to;
        changedIn = decidedIn;
    }

    void rise(long decidedIn) {
        settle();
        changedIn = decidedIn;
    }

    /** It is no longer down, with the evidence that it has. */
    void settle() {
        figuresWhenDown = null;
    }
}
