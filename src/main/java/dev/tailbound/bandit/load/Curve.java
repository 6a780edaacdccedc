package dev.tailbound.bandit.load;

import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One metric of one arm, by load. It collects values from the start, but becomes active only once load clearly does harm. */
final class Curve {
    /** In standard errors: the gap between low and high loads, and the trend, that show a curve. Both are tested after every call. */
    private static final double CLEAR_GAP = 4.5;

    private static final double CLEAR_TREND = 4;

    /** Less is enough once another curve has shown that these arms have capacities. */
    private static final double TREND_WITH_PRECEDENT = 2;

    /** Less is enough at the moment when an arm changes, since that test is rare. */
    private static final double GAP_AT_A_CHANGE = 3;

    private static final double TREND_AT_A_CHANGE = 3.5;

    /** A trend at which an incident may as well be the work of load. */
    private static final double SUSPICIOUS_TREND = 1.5;

    /** A curve ends when its gap is within chance, or when calls clearly show less than this share of its slope. */
    private static final double NO_GAP = 2;

    private static final double CLEARLY_FLATTER = 5;
    private static final double LEAST_SLOPE = 0.3;

    /** Above this load, the fast calls coming back first makes chance gaps and trends look larger, so more proof is needed. */
    private static final double MANY_IN_FLIGHT = 64;

    /** A standard error from fewer values on either side is too unreliable. */
    private static final int FEWEST_TO_COMPARE = 10;

    /** Crowded calls vary widely, so it takes this many to show that an outage is over. */
    private static final int FEWEST_TO_DISPROVE_AN_OUTAGE = 64;

    /** Levels fade only once in this many rounds, so that most reports leave their stored bytes alone. */
    private static final int FADING_STEP = 100;

    /** A level that has faded keeps this weight, so that it still has a spread. */
    private static final double LEAST_WEIGHT = 2;

    /** Most arms never get a curve, and should not store much for one. */
    private static final Sketch.Size ROUGH = new Sketch.Size(Sketch.USUAL.weight(), 4);

    /** Ascending. */
    private List<LoadLevel> levels = new ArrayList<>();

    private long fadedAt;

    /** The trend of values with load. Once the curve is active, it is the trend beyond the least slope. */
    private Trend trend = new Trend();

    /** The load from which calls were worse when the curve appeared; 0 while there is none. */
    @JsonProperty("shownAt")
    private int harmfulFromLoad;

    private @Nullable Sketch crowdedSinceFall;
    private transient @Nullable CurveFit fit;

    /** The load that parts the levels' scores most clearly, and by how much. */
    private record Gap(int load, double standardErrors) {}

    boolean isActive() {
        return harmfulFromLoad > 0;
    }

    boolean isSuspected() {
        return !isActive() && trend.strength() >= SUSPICIOUS_TREND;
    }

    /** {@code stretch} is the number of rounds that count as the same time. */
    void add(Call call, double value, long round, long stretch) {
        double cause = isActive() ? fit().scoreAt(call.load()) : Math.log(call.load());
        trend.add(call.round(), stretch, cause, LoadLevel.score(value) - (isActive() ? LEAST_SLOPE * cause : 0));
        fadeAbove(call.load(), round);
        levelOf(call.load()).add(value, isActive() ? Sketch.USUAL : ROUGH);
        fit = null;
    }

    /** Activates the curve, or ends it. Returns whether it has just appeared. A precedent is another curve in the experiment. */
    boolean review(boolean hasPrecedent) {
        if (isActive()) {
            if (isRefuted()) {

                clear();
            }
            return false;
        }
        return activateIf(hasPrecedent ? TREND_WITH_PRECEDENT : CLEAR_TREND, CLEAR_GAP);
    }

    /** For an arm that has just got worse or better. Returns whether the curve has just appeared. */
    boolean explainsAChange(boolean hasPrecedent) {
        return !isActive() && activateIf(hasPrecedent ? SUSPICIOUS_TREND : TREND_AT_A_CHANGE, GAP_AT_A_CHANGE);
    }

    private boolean activateIf(double leastTrend, double leastGap) {
        Gap gap = trend.strength() > leastTrend ? widestGap() : null;
        double margin = gap == null ? 0 : Math.max(0, Math.log(gap.load() / MANY_IN_FLIGHT));
        if (gap != null && gap.standardErrors() > leastGap + margin && trend.strength() > leastTrend + margin) {
            harmfulFromLoad = gap.load();
            trend = new Trend();
        }
        return isActive();
    }

    /** Needs at least one value. */
    CurveFit fit() {
        if (fit == null) {
            fit = new CurveFit(levels);
        }
        return fit;
    }

    /** An arm that stays crowded gets no call that could end its outage. Returns whether its crowded calls now show that it is over. */
    boolean disprovesOutage(double crowdedValue, Profile figuresWhenDown) {
        crowdedSinceFall = requireNonNullElseGet(crowdedSinceFall, Sketch::new);
        crowdedSinceFall.add(crowdedValue, ROUGH);
        Moments since = crowdedSinceFall.moments();
        return since.weight() >= FEWEST_TO_DISPROVE_AN_OUTAGE
                && since.mean() + Math.sqrt(since.sumSquares()) / since.weight() < figuresWhenDown.mean();
    }

    /** Drops the values above the line, which an outage caused and not the load. A curve that is not even suspected starts afresh. */
    void forgetOutage(double line) {
        crowdedSinceFall = null;
        fit = null;
        if (isActive()) {
            levels.forEach(level -> level.removeAbove(line));
            levels.removeIf(level -> level.weight() == 0);
        }
        if (levels.isEmpty() || !(isActive() || isSuspected())) {
            clear();
        }
    }

    boolean isEmpty() {
        return levels.isEmpty();
    }

    private void clear() {
        levels.clear();
        trend = isActive() ? new Trend() : trend;
        harmfulFromLoad = 0;
    }

    /** Only calls at a high load can show that it does no harm. */
    private boolean isRefuted() {
        double tried = levels.stream()
                .filter(level -> level.load() >= harmfulFromLoad)
                .mapToDouble(LoadLevel::weight)
                .sum();
        return trend.strength() < -CLEARLY_FLATTER
                || (tried > Sketch.USUAL.weight() && widestGap().standardErrors() < NO_GAP);
    }

    private Gap widestGap() {
        Moments[] above = new Moments[levels.size() + 1];
        above[levels.size()] = Moments.NONE;
        for (int i = levels.size() - 1; i >= 0; i--) {
            above[i] = above[i + 1].plus(levels.get(i).scores());
        }
        Gap widest = new Gap(0, 0);
        Moments below = Moments.NONE;
        for (int i = 0; i < levels.size(); below = below.plus(levels.get(i++).scores())) {
            if (Math.min(below.weight(), above[i].weight()) >= FEWEST_TO_COMPARE) {
                double gap = above[i].standardErrorsAbove(below);
                widest = gap > widest.standardErrors() ? new Gap(levels.get(i).load(), gap) : widest;
            }
        }
        return widest;
    }

    /** A load that is avoided becomes less certain, and so is tried again. Lower loads are tried whenever there is room. */
    private void fadeAbove(int load, long round) {
        if (round - fadedAt >= FADING_STEP) {
            double kept = Math.pow(2, (double) (fadedAt - round) / Traffic.MEMORY);
            levels.stream()
                    .filter(level -> level.load() > load && level.weight() > LEAST_WEIGHT)
                    .forEach(level -> level.values().fade(Math.max(kept, LEAST_WEIGHT / level.weight())));
            fadedAt = round;
        }
    }

    private LoadLevel levelOf(int load) {
        int floor = LoadLevel.floor(load);
        int place = 0;
        while (place < levels.size() && levels.get(place).load() < floor) {
            place++;
        }
        if (place == levels.size() || levels.get(place).load() > floor) {
            levels.add(place, LoadLevel.at(load));
        }
        return levels.get(place);
    }
}
