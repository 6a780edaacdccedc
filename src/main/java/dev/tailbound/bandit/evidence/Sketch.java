package dev.tailbound.bandit.evidence;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.ByteBuffer;
import java.util.List;

/** About the latest 256 values of some kind, in 200 bytes: evidence that is small enough to keep many of in a note. */
public final class Sketch {
    private static final double MOST_WEIGHT = 256;
    private static final int CENTROIDS = 10;

    private Evidence evidence;

    public Sketch() {
        evidence = new Evidence();
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Sketch(byte[] stored) {
        evidence = Evidence.read(ByteBuffer.wrap(stored));
    }

    @JsonValue
    byte[] toBytes() {
        return Stored.bytes(256, evidence::write);
    }

    public Moments moments() {
        return evidence.moments();
    }

    public double weight() {
        return moments().weight();
    }

    public void add(double value) {
        fade(Math.min(1, (MOST_WEIGHT - 1) / weight()));
        evidence.add(value);
        evidence.summary().coarsen(CENTROIDS);
    }

    public void fade(double factor) {
        if (weight() * factor < Evidence.LEAST_WEIGHT) {
            evidence = new Evidence();
        } else {
            evidence.advanceTo(0, factor);
        }
    }

    /** The values of all as fresh evidence, which counts as many losses as they weigh. */
    public static Evidence pooled(List<Sketch> sketches) {
        Evidence all = new Evidence();
        sketches.forEach(sketch -> all.addAll(sketch.evidence));
        Moments sum = all.moments();
        return sum.weight() < 1
                ? new Evidence()
                : new Evidence(
                        new Moments((long) sum.weight(), sum.weight(), sum.weight(), sum.mean(), sum.sumSquares()),
                        all.summary(),
                        0,
                        0);
    }
}
