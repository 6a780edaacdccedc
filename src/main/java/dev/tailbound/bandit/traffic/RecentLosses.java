package dev.tailbound.bandit.traffic;

import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The latest 2,500 to 5,000 losses served, in two blocks. Unlike a half-life, that forgets a huge loss altogether. */
public final class RecentLosses {
    private static final int BLOCK = 2500;

    private Summary older = new Summary();
    private Summary newer = new Summary();
    private int inNewer;

    static RecentLosses read(ByteBuffer stored) {
        RecentLosses recent = new RecentLosses();
        recent.inNewer = stored.getInt();
        recent.older = Summary.read(stored);
        recent.newer = Summary.read(stored);
        return recent;
    }

    void write(ByteBuffer stored) {
        stored.putInt(inNewer);
        older.write(stored);
        newer.write(stored);
    }

    void add(double loss) {
        if (inNewer == BLOCK) {
            older = newer;
            newer = new Summary();
            inNewer = 0;
        }
        newer.add(loss, 1);
        inNewer++;
    }

    public int count() {
        return inNewer + (older.size() == 0 ? 0 : BLOCK);
    }

    /** Null before the first loss. */
    public @Nullable Profile profile(Budget budget) {
        return count() == 0 ? null : budget.profileOf(older.mixedWith(newer, 1));
    }
}
