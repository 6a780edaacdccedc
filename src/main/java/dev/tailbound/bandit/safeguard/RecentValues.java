package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The recent values of one metric of one arm, in the order of their decisions. Slow calls report last, so the order of the reports
 * would show changes that never happened. A late value is put in its own place, and so nothing has to wait for it.
 */
public final class RecentValues {
    /** So many of the newest values are kept singly. That is enough to see an outage or a slowdown. */
    public static final int SINGLES = 64;

    /** Older values are counted in groups that grow with their age. This many make each about a third of its age. */
    private static final int OLDER_GROUPS = 16;

    /** The share of its distance from the mean by which the tail line may move before the groups are given up. */
    private static final double LINE_SLACK = 0.1;

    /** Newest first. */
    private final List<ValueGroup> groups;

    private double tailLine;

    /** Calls from before this round are not watched. Their quick values are gone, so their late ones would mislead. */
    private long watchedFrom;

    RecentValues() {
        this(new ArrayList<>(), 0, 0);
    }

    public RecentValues(List<ValueGroup> groups, double tailLine, long watchedFrom) {
        this.groups = groups;
        this.tailLine = tailLine;
        this.watchedFrom = watchedFrom;
    }

    /** It is no copy: do not change it. */
    public List<ValueGroup> groups() {
        return groups;
    }

    public double tailLine() {
        return tailLine;
    }

    public long watchedFrom() {
        return watchedFrom;
    }

    /** Returns false for a call that is not watched. The tail line moves with a new tau, and under some risk measures with the mean. */
    public boolean add(long decidedIn, double value, double line, double mean) {
        if (decidedIn < watchedFrom) {
            return false;
        }
        if (groups.size() <= SINGLES || Math.abs(line - tailLine) > LINE_SLACK * Math.abs(line - mean)) {
            tailLine = line;
            keepNewest(singles().size());
        }
        int place = placeOf(decidedIn);
        ValueGroup added = ValueGroup.single(decidedIn, value);
        if (place >= SINGLES && place < groups.size()) {
            groups.set(place, groups.get(place).plus(added, tailLine));
        } else {
            groups.add(place, added);
        }
        if (groups.size() > SINGLES + OLDER_GROUPS) {
            removeOneGroup();
        }
        return decidedIn >= watchedFrom;
    }

    /** Starts afresh, with the calls that follow the newest one. */
    public void forget() {
        watchedFrom = groups.isEmpty() ? watchedFrom : groups.get(0).firstRound();
        groups.clear();
    }

    public int spikesInARow() {
        return leading(group -> group.isSingle() && group.value() > tailLine);
    }

    /** How many of the newest groups have no spike. */
    int cleanRun() {
        return leading(group -> group.above(tailLine) == 0);
    }

    /** The newest groups, up to the first that has several values. */
    public List<ValueGroup> singles() {
        return groups.subList(0, leading(ValueGroup::isSingle));
    }

    /** The place of that round's value. If the next calls were reported first and lie above the line, it is the place of the newest. */
    int newestOfRun(long round, double line) {
        int place = placeOf(round);
        while (place > 0
                && groups.get(place - 1).isSingle()
                && groups.get(place - 1).value() > line) {
            place--;
        }
        return place;
    }

    /** The index of the newest group that begins no later than that round. */
    private int placeOf(long round) {
        return leading(group -> group.firstRound() > round);
    }

    private int leading(Predicate<ValueGroup> fit) {
        int count = 0;
        while (count < groups.size() && fit.test(groups.get(count))) {
            count++;
        }
        return count;
    }

    /** The values of these groups. The ordinary values that are still kept singly stand in for those that are not. */
    Evidence evidenceOf(int first, int end) {
        Evidence evidence = new Evidence();
        double ordinary = 0;
        for (ValueGroup group : groups.subList(first, end)) {
            int known = group.isSingle() ? 1 : group.spikes();
            ordinary += group.count() - known;
            if (known > 0) {
                evidence.add(group.value(), known);
            }
        }
        List<ValueGroup> standIns = new ArrayList<>(ordinary == 0 ? List.of() : singles());
        standIns.removeIf(single -> single.value() > tailLine);
        for (ValueGroup standIn : standIns) {
            evidence.add(standIn.value(), ordinary / standIns.size());
        }
        return evidence;
    }

    /** Joins the two neighbours that are smallest for their age, or drops the oldest group once it is beyond memory. */
    private void removeOneGroup() {
        int smallest = SINGLES;
        double leastShare = Double.POSITIVE_INFINITY;
        double age = SINGLES;
        for (int i = SINGLES; i + 1 < groups.size(); age += groups.get(i++).count()) {
            double share = (groups.get(i).count() + groups.get(i + 1).count()) / age;
            if (share <= leastShare) {
                leastShare = share;
                smallest = i;
            }
        }
        if (age > Traffic.MEMORY) {
            keepNewest(groups.size() - 1);
        } else {
            groups.set(smallest, groups.remove(smallest + 1).plus(groups.get(smallest), tailLine));
        }
    }

    private void keepNewest(int kept) {
        if (kept < groups.size()) {
            watchedFrom = groups.get(Math.max(0, kept - 1)).firstRound();
            groups.subList(kept, groups.size()).clear();
        }
    }
}
