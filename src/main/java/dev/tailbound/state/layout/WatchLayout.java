package dev.tailbound.state.layout;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.load.Backlog;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.safeguard.RecentValues;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored form of what the safeguards keep about one metric of one arm. Only the loss has a backlog, and the others store zeros. */
final class WatchLayout {
    private WatchLayout() {}

    /** Null without safeguards. */
    static byte @Nullable [] write(Learner learner, int arm, int metric) {
        return !learner.settings().safeguards()
                ? null
                : Bytes.of(1024, out -> {
                    put(out, learner.watches().recent(arm, metric));
                    put(out, metric == 0 ? learner.unanswered().backlog(arm) : Backlog.startingAt(0, 0));
                    put(out, learner.watches().outages(arm, metric));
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
        RecentValues recent = getRecentValues(in);
        Backlog backlog = new Backlog(in.getLong(), in.getLong(), in.getDouble(), in.getDouble(), in.getLong());
        Profile whenDown = Bytes.getFlag(in) ? new Profile(in.getDouble(), in.getDouble()) : null;
        OutageHistory outages = new OutageHistory(
                whenDown, in.getLong(), in.getDouble(), Bytes.getFlag(in), in.getLong(), in.getLong());
        learner.watches().restore(arm, metric, recent, outages);
        if (metric == 0) {
            learner.unanswered().restore(arm, backlog);
        }
    }

    private static RecentValues getRecentValues(ByteBuffer in) {
        double tailLine = in.getDouble();
        long count = in.getLong();
        long reach = in.getLong();
        double[] latest = new double[in.get()];
        Arrays.setAll(latest, index -> in.getDouble());
        List<RecentValues.Spike> older =
                Bytes.getList(in.get(), () -> new RecentValues.Spike(in.getLong(), in.getDouble()));
        return new RecentValues(tailLine, count, reach, latest, older);
    }

    private static void put(ByteBuffer out, RecentValues recent) {
        double[] latest = recent.latest();
        out.putDouble(recent.tailLine()).putLong(recent.count()).putLong(recent.reach());
        out.put((byte) latest.length);
        Arrays.stream(latest).forEach(out::putDouble);
        out.put((byte) recent.older().size());
        recent.older().forEach(spike -> out.putLong(spike.position()).putDouble(spike.value()));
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
