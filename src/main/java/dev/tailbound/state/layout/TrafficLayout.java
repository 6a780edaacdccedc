package dev.tailbound.state.layout;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.traffic.RecentLosses;
import dev.tailbound.bandit.traffic.ReportingHabits;
import dev.tailbound.bandit.traffic.Traffic;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored form of callers' reporting habits, followed by the recent losses of each metric. */
final class TrafficLayout {
    private TrafficLayout() {}

    static byte[] write(Traffic traffic) {
        ReportingHabits habits = traffic.reporting();
        return Bytes.of(4300 * Math.max(1, traffic.recent().size()), out -> {
            out.putLong(habits.lastReportRound())
                    .putDouble(habits.longestWait())
                    .putLong(habits.latestAnswered());
            out.putDouble(habits.roundsSpanned()).putDouble(habits.answers());
            for (RecentLosses recent : traffic.recent()) {
                out.putInt(recent.inBlock());
                recent.blocks().forEach(block -> EvidenceLayout.put(out, block));
            }
        });
    }

    static Traffic read(
            List<Traffic.Counts> arms, Evidence incurred, @Nullable Boolean lastDraw, byte @Nullable [] stored) {
        if (stored == null) {
            return new Traffic(arms, incurred, lastDraw, null, List.of());
        }
        ByteBuffer in = ByteBuffer.wrap(stored);
        ReportingHabits habits =
                new ReportingHabits(in.getLong(), in.getDouble(), in.getLong(), in.getDouble(), in.getDouble());
        List<RecentLosses> recent = new ArrayList<>();
        while (in.hasRemaining()) {
            recent.add(new RecentLosses(in.getInt(), Bytes.getList(4, () -> EvidenceLayout.getSummary(in))));
        }
        return new Traffic(arms, incurred, lastDraw, habits, recent);
    }
}
