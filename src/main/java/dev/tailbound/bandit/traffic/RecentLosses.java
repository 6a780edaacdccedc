package dev.tailbound.bandit.traffic;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The latest 2,500 to 5,000 losses served, and among them the very latest 500 to 1,000. Unlike a half-life, blocks
 * forget a huge loss altogether.
 */
public final class RecentLosses {
    /** The two blocks together span the learner's memory. */
    public static final int BLOCK = Traffic.MEMORY / 2;

    /** An alert can end as soon as the two latest blocks of this size are within budget. */
    private static final int SHORT_BLOCK = BLOCK / 5;

    private Summary older;

    /** The complete short blocks of this block, the last complete short block, and the one that is filling. */
    private Summary newer;

    private Summary previous;
    private Summary current;

    private int inBlock;

    RecentLosses() {
        this(0, Stream.generate(Summary::new).limit(4).toList());
    }

    /** Restores what {@link #inBlock} and {@link #blocks} gave. */
    public RecentLosses(int inBlock, List<Summary> blocks) {
        this.inBlock = inBlock;
        this.older = blocks.get(0);
        this.newer = blocks.get(1);
        this.previous = blocks.get(2);
        this.current = blocks.get(3);
    }

    public int inBlock() {
        return inBlock;
    }

    public List<Summary> blocks() {
        return List.of(older, newer, previous, current);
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
