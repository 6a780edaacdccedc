package dev.tailbound.bandit.load;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.RunningMoments;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One metric of one arm, by load. It collects values from the start, but becomes active only once load seems to do harm. */
final class Curve {
    /** The standard errors between low and high loads that show a curve. A false one only spreads the traffic, so few are enough. */
    private static final double CLEAR_GAP = 2.7;

    /** The share by which the scores must rise too, about a tenth in the values. It spares calm arms the curves that chance gives. */
    private static final double LEAST_RISE = 0.025;

    /** A curve ends when its gap is within chance again. */
    private static final double NO_GAP = 2;

    /** The spread is known from the lower loads, so a few calls at a higher one can show harm before it becomes an incident. */
    private static final int FEWEST_BELOW = 10;

    private static final int FEWEST_ABOVE = 3;

    /** Levels fade only once in this many rounds, so that most reports leave their stored bytes alone. */
    private static final int FADING_STEP = 100;

    /** After so many rounds, an avoided load counts as only one call. */
    private static final double ROUNDS_TO_FORGET = 3000;

    /** The fit's noise when times vary by a quarter. Above it, forgetting slows with the square of the noise. */
    private static final double CALM_NOISE = 0.004;

    /** A level that has faded to less than half a call is forgotten. */
    private static final double LEAST_WEIGHT = 0.5;

    /** Until a curve is shown, a level loses weight only with time. Most arms never get one, and should not store much for it. */
    private static final Sketch.Size ROUGH = new Sketch.Size(Double.POSITIVE_INFINITY, 4);

    /** What awaited calls are like is judged from about the latest hundred values. */
    private static final double KEPT_PER_VALUE = 0.99;

    /** Ascending. An active curve has at least one. */
    private List<LoadLevel> levels = new ArrayList<>();

    private long fadedAt;

    /** The load from which calls were worse when the curve appeared; 0 while there is none. */
    @JsonProperty("shownAt")
    private int harmfulFromLoad;

    /** The same, from a restart until the next value. */
    private int resumesFromLoad;

    /** The mean of the latest scores, each weighed by the rounds that it was awaited, and the sum of those weights. */
    private double awaitedScore;

    private double roundsAwaited;

    private transient @Nullable CurveFit fit;

    /** The load that parts the levels' scores most clearly, and by how much. */
    private record Gap(int load, double standardErrors) {}

    boolean isActive() {
        return harmfulFromLoad > 0;
    }

    /** Returns whether the curve has just appeared. */
    boolean add(Call call, double value, long round) {
        double delay = round - call.round() + 1.0;
        roundsAwaited = KEPT_PER_VALUE * roundsAwaited + delay;
        awaitedScore += (LoadLevel.score(value) - awaitedScore) * delay / roundsAwaited;
        if (round - fadedAt >= FADING_STEP) {
            fade(call.load(), round);
        }
        addToLevel(call.load(), value);
        harmfulFromLoad = Math.max(harmfulFromLoad, resumesFromLoad);
        resumesFromLoad = 0;
        Gap gap = widestGap(call.load());
        if (isActive()) {
            // Only calls at a high load can show that it does no harm.
            boolean isRefuted = gap.standardErrors() < NO_GAP && weightFrom(harmfulFromLoad) > Sketch.USUAL.weight();
            harmfulFromLoad = isRefuted ? 0 : harmfulFromLoad;
            return false;
        }
        harmfulFromLoad = gap.standardErrors() > CLEAR_GAP ? gap.load() : 0;
        return isActive();
    }

    /** Needs at least one value. */
    CurveFit fit() {
        if (fit == null) {
            fit = new CurveFit(levels);
        }
        return fit;
    }

    /** For an arm that has changed. An active curve resumes with the next value, so that the arm's load grows back by degrees. */
    void restart() {
        resumesFromLoad = Math.max(resumesFromLoad, harmfulFromLoad);
        harmfulFromLoad = 0;
        levels.clear();
    }

    /** Null before the first value. Until the curve is active, all levels share their figures. */
    @Nullable
    List<Loads.Point> points(Budget budget) {
        if (levels.isEmpty()) {
            return null;
        }
        Profile shared = budget.profileOf(
                Sketch.mixed(levels.stream().map(LoadLevel::values).toList()));
        List<Loads.Point> points = new ArrayList<>();
        for (LoadLevel level : levels) {
            Profile figures = isActive() ? fit().at(level.load(), budget) : shared;
            points.add(new Loads.Point(
                    level.load(), Math.max(1, Math.round(level.weight())), figures.mean(), figures.risk()));
        }
        return points;
    }

    private double weightFrom(int load) {
        return levels.stream()
                .filter(level -> level.load() >= load)
                .mapToDouble(LoadLevel::weight)
                .sum();
    }

    /** Where good calls report last, a new load shows only its bad ones at first. The calls in flight then count against the gap. */
    private Gap widestGap(int load) {
        RunningMoments above = new RunningMoments();
        RunningMoments below = new RunningMoments();
        levels.forEach(level -> above.add(level.scores()));
        Moments toCome = awaitedScore < above.mean() ? new Moments(0, load, load, awaitedScore, 0) : Moments.NONE;
        Gap widest = new Gap(0, 0);
        for (LoadLevel level : levels) {
            boolean matters = isActive() || above.mean() - below.mean() > LEAST_RISE * Math.abs(below.mean());
            if (matters && below.weight() >= FEWEST_BELOW && above.weight() >= FEWEST_ABOVE) {
                double gap = above.moments().plus(toCome).standardErrorsAbove(below.moments());
                widest = gap > widest.standardErrors() ? new Gap(level.load(), gap) : widest;
            }
            above.remove(level.scores());
            below.add(level.scores());
        }
        return widest;
    }

    /**
     * Without a curve all levels fade alike, or a drift in time would show as a gap between them. With one, the loads that are avoided
     * fade, and so are tried again. That goes faster where calls vary little, since a few of them are then enough to learn a load anew.
     */
    private void fade(int load, long round) {
        double kept = Math.pow(2, (double) (fadedAt - round) / Traffic.MEMORY);
        if (isActive()) {
            int usual = Collections.max(levels, Comparator.comparingDouble(LoadLevel::weight))
                    .load();
            double doubt = (round - fadedAt) / ROUNDS_TO_FORGET / Math.pow(Math.max(1, fit().noise() / CALM_NOISE), 2);
            for (LoadLevel level : levels) {
                if (level.load() > load) {
                    level.values().fade(level.load() > usual ? kept / (1 + doubt * level.weight()) : kept);
                }
            }
        } else {
            levels.forEach(level -> level.values().fade(kept));
        }
        // An idle arm's curve can never be refuted, so it ends when the loads that showed it are forgotten.
        if (levels.removeIf(level -> level.weight() < LEAST_WEIGHT)
                && weightFrom(harmfulFromLoad) == 0
                && weightFrom(0) < Sketch.USUAL.weight()) {
            harmfulFromLoad = 0;
        }
        fadedAt = round;
    }

    private void addToLevel(int load, double value) {
        int floor = LoadLevel.floor(load);
        int place = 0;
        while (place < levels.size() && levels.get(place).load() < floor) {
            place++;
        }
        if (place == levels.size() || levels.get(place).load() > floor) {
            levels.add(place, LoadLevel.at(load));
        }
        levels.get(place).add(value, isActive() ? Sketch.USUAL : ROUGH);
        fit = null;
    }
}
