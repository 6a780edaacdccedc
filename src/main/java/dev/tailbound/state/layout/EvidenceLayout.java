package dev.tailbound.state.layout;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.evidence.Summary;
import java.nio.ByteBuffer;

/** The stored forms of evidence, and of its parts. */
final class EvidenceLayout {
    private static final int BYTES_PER_CENTROID = 2 * Double.BYTES;

    private EvidenceLayout() {}

    /** Each centroid's mean and then its weight, in ascending order of mean. */
    static byte[] centroids(Summary summary) {
        ByteBuffer out = ByteBuffer.allocate(summary.size() * BYTES_PER_CENTROID);
        for (int i = 0; i < summary.size(); i++) {
            out.putDouble(summary.mean(i)).putDouble(summary.weight(i));
        }
        return out.array();
    }

    static Summary summary(byte[] centroids) {
        ByteBuffer in = ByteBuffer.wrap(centroids);
        double[] means = new double[centroids.length / BYTES_PER_CENTROID];
        double[] weights = new double[means.length];
        for (int i = 0; i < means.length; i++) {
            means[i] = in.getDouble();
            weights[i] = in.getDouble();
        }
        return new Summary(means, weights);
    }

    static void put(ByteBuffer out, Summary summary) {
        Bytes.putBytes(out, centroids(summary));
    }

    static Summary getSummary(ByteBuffer in) {
        return summary(requireNonNull(Bytes.getBytes(in)));
    }

    static void put(ByteBuffer out, Moments moments) {
        out.putLong(moments.count()).putDouble(moments.weight()).putDouble(moments.squaredWeight());
        out.putDouble(moments.mean()).putDouble(moments.sumSquares());
    }

    static Moments getMoments(ByteBuffer in) {
        return new Moments(in.getLong(), in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
    }

    static void put(ByteBuffer out, Evidence evidence) {
        put(out, evidence.moments());
        put(out, evidence.summary());
        out.putLong(evidence.asOf()).putLong(evidence.dropped());
    }

    static Evidence getEvidence(ByteBuffer in) {
        return new Evidence(getMoments(in), getSummary(in), in.getLong(), in.getLong());
    }

    static void put(ByteBuffer out, Sketch sketch) {
        out.putDouble(sketch.weight())
                .putDouble(sketch.moments().mean())
                .putDouble(sketch.moments().sumSquares());
        put(out, sketch.summary());
    }

    static Sketch getSketch(ByteBuffer in) {
        double weight = in.getDouble();
        return new Sketch(
                new Evidence(new Moments(0, weight, weight, in.getDouble(), in.getDouble()), getSummary(in), 0, 0));
    }
}
