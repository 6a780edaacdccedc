package dev.tailbound.state.layout;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.load.Backlog;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.safeguard.RecentValues;
import dev.tailbound.bandit.safeguard.ValueGroup;
import dev.tailbound.bandit.traffic.Traffic;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of what the safeguards keep about one metric of one arm. Only the loss has a backlog, and the others store zeros.
 * The order of the recent values comes last, where releases up to 0.3.0 neither read nor keep it.
 */
final class WatchLayout {
    private WatchLayout() {}

    /** Null without safeguards. */
    static byte @Nullable [] write(Learner learner, int arm, int metric) {
        return !learner.settings().safeguards()
                ? null
                : Bytes.of(2048, out -> {
                    RecentValues recent = learner.watches().recent(arm, metric);
                    int singles = putNewestValues(out, recent);
                    put(out, metric == 0 ? learner.unanswered().backlog(arm) : Backlog.startingAt(0, 0));
                    put(out, learner.watches().outages(arm, metric));
                    putOrder(out, recent, singles);
                });
    }

    static void restore(Learner learner, int arm, int metric, byte @Nullable [] stored) {
        if (!learner.settings().safeguards()) {
            return;
        }
        if (stored == null) {
            // A watch that starts now must be stored with the next change, or another replica would start it later.
            learner.changes().storeWithNextCommit(arm);
            return;
        }
        ByteBuffer in = ByteBuffer.wrap(stored);
        double tailLine = in.getDouble();
        List<ValueGroup> groups = getValuesWithoutOrder(in);
        Backlog backlog = new Backlog(in.getLong(), in.getLong(), in.getDouble(), in.getDouble(), in.getLong());
        Profile whenDown = Bytes.getFlag(in) ? new Profile(in.getDouble(), in.getDouble()) : null;
        OutageHistory outages = new OutageHistory(
                whenDown, in.getLong(), in.getDouble(), Bytes.getFlag(in), in.getLong(), in.getLong());
        long watchedFrom = in.hasRemaining() ? getOrder(in, groups) : 0;
        learner.watches().restore(arm, metric, new RecentValues(groups, tailLine, watchedFrom), outages);
        if (metric == 0) {
            learner.unanswered().restore(arm, backlog);
        }
    }

    /** Returns how many it wrote. */
    private static int putNewestValues(ByteBuffer out, RecentValues recent) {
        List<ValueGroup> newest =
                recent.singles().stream().limit(RecentValues.SINGLES).toList();
        out.putDouble(recent.tailLine()).putLong(newest.size()).putLong(newest.size());
        out.put((byte) newest.size());
        newest.forEach(single -> out.putDouble(single.value()));
        out.put((byte) 0);
        return newest.size();
    }

    /** Earlier releases also stored the positions of some older spikes. Each becomes a group, with the values that followed it. */
    private static List<ValueGroup> getValuesWithoutOrder(ByteBuffer in) {
        long count = in.getLong();
        long reach = in.getLong();
        List<ValueGroup> groups = Bytes.getList(in.get(), () -> ValueGroup.single(0, in.getDouble()));
        long covered = groups.size();
        for (int spikes = in.get(); spikes > 0; spikes--) {
            long age = count - in.getLong() + 1;
            groups.add(new ValueGroup(0, (int) Math.min(Traffic.MEMORY, age - covered), 1, in.getDouble()));
            covered = age;
        }
        if (reach - covered > 1) {
            groups.add(new ValueGroup(0, (int) Math.min(Traffic.MEMORY, reach - covered), 0, 0));
        }
        return groups;
    }

    private static void putOrder(ByteBuffer out, RecentValues recent, int singles) {
        List<ValueGroup> groups = recent.groups();
        out.putLong(recent.watchedFrom());
        groups.subList(0, singles).forEach(single -> out.putLong(single.firstRound()));
        out.put((byte) (groups.size() - singles));
        for (ValueGroup group : groups.subList(singles, groups.size())) {
            out.putLong(group.firstRound())
                    .putInt(group.count())
                    .putInt(group.spikes())
                    .putDouble(group.value());
        }
    }

    /** Completes the groups, and returns the round from which calls are watched. */
    private static long getOrder(ByteBuffer in, List<ValueGroup> groups) {
        long watchedFrom = in.getLong();
        groups.replaceAll(single -> ValueGroup.single(in.getLong(), single.value()));
        groups.addAll(
                Bytes.getList(in.get(), () -> new ValueGroup(in.getLong(), in.getInt(), in.getInt(), in.getDouble())));
        return watchedFrom;
    }

    private static void put(ByteBuffer out, Backlog backlog) {
        out.putLong(backlog.lastReportRound()).putLong(backlog.servedAtLastReport());
        out.putDouble(backlog.awaitedFromEarlier())
                .putDouble(backlog.longestUsualRun())
                .putLong(backlog.silentSince());
    }

    private static void put(ByteBuffer out, OutageHistory history) {
        Profile whenDown = history.figuresWhenDown();
        Bytes.putFlag(out, whenDown != null);
        if (whenDown != null) {
            out.putDouble(whenDown.mean()).putDouble(whenDown.risk());
        }
        out.putLong(history.wentDownIn()).putDouble(history.outages());
        Bytes.putFlag(out, history.needsFollowUp());
        out.putLong(history.changedIn()).putLong(history.probedIn());
    }
}
