package dev.tailbound.state.layout;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.traffic.Traffic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One row of the evidence table: an arm's loss, or all losses incurred. In the latter, the watch column holds the traffic. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record EvidenceRow(
        Moments moments,
        long asOf,
        long dropped,
        long imported,
        long timedOut,
        long cancelled,
        byte[] centroids,
        byte @Nullable [] watch,
        byte @Nullable [] notes) {
    /** It stands in place of an arm, and that row has the notes on the whole experiment. */
    public static final int INCURRED = Notes.EXPERIMENT;

    /** Null is a row that has not been written yet. */
    public static EvidenceRow read(byte @Nullable [] bytes) {
        if (bytes == null) {
            return ofForgotten(0);
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        return new EvidenceRow(
                EvidenceLayout.getMoments(in),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                requireNonNull(Bytes.getBytes(in)),
                Bytes.getBytes(in),
                Bytes.getBytes(in));
    }

    /** A row that counts this many losses, and has no evidence from them. */
    public static EvidenceRow ofForgotten(long losses) {
        return new EvidenceRow(Moments.NONE, 0, losses, 0, 0, 0, new byte[0], null, null);
    }

    public byte[] toBytes() {
        return Bytes.of(
                128 + centroids.length + (watch == null ? 0 : watch.length) + (notes == null ? 0 : notes.length),
                out -> {
                    EvidenceLayout.put(out, moments);
                    LongStream.of(asOf, dropped, imported, timedOut, cancelled).forEach(out::putLong);
                    Bytes.putBytes(out, centroids);
                    Bytes.putBytes(out, watch);
                    Bytes.putBytes(out, notes);
                });
    }

    static Map<RowKey, byte[]> changedIn(Learner common) {
        Map<RowKey, byte[]> rows = new HashMap<>();
        common.changes().arms().forEach(arm -> rows.put(new RowKey(null, arm), write(common, arm)));
        if (!rows.isEmpty() || common.changes().hasExperimentNote()) {
            rows.put(new RowKey(null, INCURRED), write(common, INCURRED));
        }
        return rows;
    }

    /** The list has the row of all losses incurred, and then that of each arm. */
    static Learner toLearner(
            List<EvidenceRow> rows, LearnerSettings settings, CommonLayout.Header header, Notes notes) {
        EvidenceRow incurred = rows.get(0);
        long[] served = Arrays.copyOf(header.served(), settings.arms());
        List<Traffic.Counts> counts = IntStream.range(0, served.length)
                .mapToObj(arm -> rows.get(1 + arm).counts(served[arm]))
                .toList();
        Learner common = new Learner(
                settings, TrafficLayout.read(counts, incurred.evidence(), header.lastDraw(), incurred.watch()), notes);
        common.losses().restoreLowest(header.lowestLosses());
        for (int arm = 0; arm < served.length; arm++) {
            common.losses().restore(arm, rows.get(1 + arm).evidence());
            WatchLayout.restore(common, arm, 0, rows.get(1 + arm).watch());
        }
        return common;
    }

    private Evidence evidence() {
        return new Evidence(moments, EvidenceLayout.summary(centroids), asOf, dropped);
    }

    private Traffic.Counts counts(long decisions) {
        return new Traffic.Counts(decisions, moments.count() + dropped - imported, timedOut, imported, cancelled);
    }

    private static byte[] write(Learner common, int arm) {
        Traffic traffic = common.traffic();
        Evidence evidence = arm == INCURRED ? traffic.incurred() : common.evidence(arm, 0);
        Traffic.Counts counts = arm == INCURRED ? Traffic.Counts.NONE : traffic.of(arm);
        return new EvidenceRow(
                        evidence.moments(),
                        evidence.asOf(),
                        evidence.dropped(),
                        counts.imported(),
                        counts.timedOut(),
                        counts.cancelled(),
                        EvidenceLayout.centroids(evidence.summary()),
                        arm == INCURRED ? TrafficLayout.write(traffic) : WatchLayout.write(common, arm, 0),
                        NoteLayout.write(common.notes(), arm))
                .toBytes();
    }
}
