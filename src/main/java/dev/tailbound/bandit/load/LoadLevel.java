package dev.tailbound.bandit.load;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Sketch;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The latest values of the calls that met this load, or less than a fifth more. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
@JsonPropertyOrder({"load", "values", "meanScore", "scoreVariance"})
final class LoadLevel {
    /** There are four levels to each doubling of the load. */
    private static final int[] FLOORS = IntStream.range(0, 4 * 31)
            .map(level -> (int) Math.ceil(Math.pow(2, level / 4.0) - 1e-6))
            .distinct()
            .toArray();

    private int load;
    private Sketch values = new Sketch();
    private double meanScore;
    private double scoreVariance;

    static LoadLevel at(int load) {
        LoadLevel level = new LoadLevel();
        level.load = floor(load);
        return level;
    }

    /** The lowest load of the level that this one falls into. */
    static int floor(int load) {
        int found = Arrays.binarySearch(FLOORS, load);
        return FLOORS[found >= 0 ? found : Math.max(0, -found - 2)];
    }

    /** Levels are told apart by the fourth root, which tames a long tail much as a logarithm would, and takes any number. */
    static double score(double value) {
        return Math.copySign(Math.sqrt(Math.sqrt(Math.abs(value))), value);
    }

    int load() {
        return load;
    }

    /** The step of its middle. The lowest levels have only one load each. */
    int step() {
        return CurveShape.step(load) + (floor(load + 1) == load ? 1 : 0);
    }

    Sketch values() {
        return values;
    }

    double weight() {
        return values.weight();
    }

    Moments scores() {
        return new Moments(0, weight(), weight(), meanScore, scoreVariance * weight());
    }

    void add(double value, Sketch.Size size) {
        values.add(value, size);
        double step = score(value) - meanScore;
        double share = 1 / weight();
        meanScore += share * step;
        scoreVariance = (1 - share) * (scoreVariance + share * step * step);
    }
}
