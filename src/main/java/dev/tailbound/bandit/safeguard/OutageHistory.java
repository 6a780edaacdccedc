package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Profile;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One arm's falls and recoveries, and when it was last probed. */
final class OutageHistory {
    private static final double FALLS_HALF_LIFE = 5000;

    /** What it looked like when it fell; null unless it is down. */
    private @Nullable Profile fallenTo;

    private long fellAt;
    private double falls;
    private boolean needsFollowUp;
    private long changedIn;
    private long probedAt;

    static OutageHistory read(ByteBuffer stored) {
        OutageHistory course = new OutageHistory();
        course.fallenTo = stored.get() == 0 ? null : new Profile(stored.getDouble(), stored.getDouble());
        course.fellAt = stored.getLong();
        course.falls = stored.getDouble();
        course.needsFollowUp = stored.get() != 0;
        course.changedIn = stored.getLong();
        course.probedAt = stored.getLong();
        return course;
    }

    void write(ByteBuffer stored) {
        stored.put((byte) (fallenTo == null ? 0 : 1));
        if (fallenTo != null) {
            stored.putDouble(fallenTo.mean()).putDouble(fallenTo.risk());
        }
        stored.putLong(fellAt)
                .putDouble(falls)
                .put((byte) (needsFollowUp ? 1 : 0))
                .putLong(changedIn)
                .putLong(probedAt);
    }

    @Nullable
    Profile fallenTo() {
        return fallenTo;
    }

    boolean isDown() {
        return fallenTo != null;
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
        fallenTo = to;
        changedIn = decidedIn;
    }

    void rise(long decidedIn) {
        settle();
        changedIn = decidedIn;
    }

    /** It is no longer down, with the evidence that it has. */
    void settle() {
        fallenTo = null;
    }
}
