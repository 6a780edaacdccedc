package dev.tailbound.bandit.traffic;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The latest 2,500 to 5,000 losses served, and among them the very latest 500 to 1,000. Unlike a half-life, blocks
 * forget a huge loss altogether.
 */
public final class RecentLosses {
    private static final int BLOCK = 2500;
    private static final int SHORT_BLOCK = 500;

    private Summary older = new Summary();

    /** The short blocks of this block that are complete, the last complete one, and the one that is filling. */
    private Summary newer = new Summary();

    private Summary previous = new Summary();
    private Summary current = new Summary();
    private int inBlock;

    static RecentLosses read(ByteBuffer stored) {
        RecentLosses recent = new RecentLosses();
        recent.inBlock = stored.getInt();
        recent.older = Summary.read(stored);
        recent.newer = Summary.read(stored);
        recent.previous = Summary.read(stored);
        recent.current = Summary.read(stored);
        return recent;
    }

    void write(ByteBuffer stored) {
        stored.putInt(inBlock);
        Stream.of(older, newer, previous, current).forEach(block -> block.write(stored));
    }

    void add(double loss) {
        if (inBlock > 0 && inBlock % SHORT_BLOCK == 0) {
            newer.addAll(current);
            previous = current;
            current = new Summary();
        }
        if (inBlock == BLOCK) {
            older = newer;
            newer = new Summary();
            inBlock = 0;
        }
        current.add(loss, 1);
        inBlock++;
    }

    public int count() {
        return inBlock + (older.size() == 0 ? 0 : BLOCK);
    }

    public Summary all() {
        return older.joinedWith(newer, 1).joinedWith(current, 1);
    }

    /** Null before the first loss. */
    public @Nullable Profile profile(Budget budget) {
        return count() == 0 ? null : budget.profileOf(older.joinedWith(newer, 1).mixedWith(current, 1));
    }

    /** Whether they are over budget, and the very latest still are. */
    public boolean isStillOver(Budget budget) {
        return count() > 0
                && !budget.allows(requireNonNull(profile(budget)).risk())
                && !budget.allows(budget.riskOf(previous.mixedWith(current, 1)));
    }
}
