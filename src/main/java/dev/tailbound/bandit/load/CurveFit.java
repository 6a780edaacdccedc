package dev.tailbound.bandit.load;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Profile;
import java.util.ArrayList;
import java.util.List;

/** What to expect of a call at each load, by a curve's levels. It never falls as the load rises. */
final class CurveFit {
    /** In standard errors. Calls above the lowest step are kept from the evidence, so its end has to be a clear rise. */
    private static final double CLEAR_RISE = 3;

    /** Each step looks better by this many standard errors, so that an uncertain one gets tried. */
    private static final double OPTIMISM = 0.5;

    /** By this many calls, a step's slow calls have come back too. */
    private static final double WELL_TRIED = 100;

    private final List<LoadLevel> levels;
    private final List<Step> steps = new ArrayList<>();
    private final List<Profile> expected = new ArrayList<>();

    /** Neighbouring levels that are taken as one, from the first until before the end. */
    private record Step(int first, int end, Moments scores) {
        Step plus(Step next) {
            return new Step(first, next.end, scores.plus(next.scores));
        }
    }

    /** Pools a level with those before it while it is lower, and the lowest ones until there is a clear rise. */
    CurveFit(List<LoadLevel> levels) {
        this.levels = levels;
        for (int i = 0; i < levels.size(); i++) {
            Step step = new Step(i, i + 1, levels.get(i).scores());
            while (!steps.isEmpty()
                    && step.scores().mean()
                            <= steps.get(steps.size() - 1).scores().mean()) {
                step = steps.remove(steps.size() - 1).plus(step);
            }
            steps.add(step);
        }
        while (steps.size() > 2
                && steps.get(1).scores().standardErrorsAbove(steps.get(0).scores()) < CLEAR_RISE) {
            steps.set(0, steps.get(0).plus(steps.remove(1)));
        }
    }

    boolean isCrowdedAt(int load) {
        return steps.size() > 1 ? load >= firstLoad(steps.get(1)) : LoadLevel.floor(load) > topLoad();
    }

    Evidence evidenceAtLowLoad() {
        return Sketch.pooled(valuesOf(steps.get(0)));
    }

    /** The results are cached, so the budget must always measure risk in the same way. */
    Profile at(int load, Budget budget) {
        int place = steps.size() - 1;
        while (place > 0 && load < firstLoad(steps.get(place))) {
            place--;
        }
        while (expected.size() <= place) {
            expected.add(expect(expected.size(), budget));
        }
        return LoadLevel.floor(load) > topLoad()
                ? scaledLikeAQueue(expected.get(place), (double) load / topLoad())
                : expected.get(place);
    }

    /** The score is interpolated between the middles of the levels. */
    double scoreAt(int load) {
        int above = 0;
        while (above < levels.size() && levels.get(above).middle() < load) {
            above++;
        }
        if (above == 0 || above == levels.size()) {
            return scoreOf(Math.max(0, above - 1));
        }
        double from = levels.get(above - 1).middle();
        return scoreOf(above - 1)
                + (scoreOf(above) - scoreOf(above - 1))
                        * (load - from)
                        / (levels.get(above).middle() - from);
    }

    /** The figures as measured, without optimism. Each level has those of its step. */
    List<Loads.Point> points(Budget budget) {
        List<Loads.Point> points = new ArrayList<>();
        for (Step step : steps) {
            Profile measured = budget.profileOf(Sketch.mixed(valuesOf(step)));
            levels.subList(step.first(), step.end())
                    .forEach(level -> points.add(new Loads.Point(
                            level.load(), Math.max(1, Math.round(level.weight())), measured.mean(), measured.risk())));
        }
        return points;
    }

    private Profile expect(int place, Budget budget) {
        Step step = steps.get(place);
        Distribution values = Sketch.mixed(valuesOf(step));
        double optimism = OPTIMISM * Math.sqrt(values.variance() / step.scores().weight());
        Profile own =
                new Profile(values.mean() - optimism, budget.riskOf(values) - optimism / Math.sqrt(budget.tailShare()));
        if (place == 0) {
            return own;
        }
        Profile below = expected.get(place - 1);
        double loadFactor =
                (double) firstLoad(step) / levels.get(step.first() - 1).load();
        Profile least = step.scores().weight() >= WELL_TRIED ? below : scaledLikeAQueue(below, loadFactor);
        return new Profile(Math.max(own.mean(), least.mean()), Math.max(own.risk(), least.risk()));
    }

    /** The first calls back from a new load are its fast ones, so until it is well tried it is taken to be a full queue. */
    private static Profile scaledLikeAQueue(Profile known, double loadFactor) {
        return new Profile(
                known.mean() + (loadFactor - 1) * Math.abs(known.mean()),
                known.risk() + (loadFactor - 1) * Math.abs(known.risk()));
    }

    private double scoreOf(int level) {
        int place = 0;
        while (steps.get(place).end() <= level) {
            place++;
        }
        return steps.get(place).scores().mean();
    }

    private List<Sketch> valuesOf(Step step) {
        return levels.subList(step.first(), step.end()).stream()
                .map(LoadLevel::values)
                .toList();
    }

    private int firstLoad(Step step) {
        return levels.get(step.first()).load();
    }

    private int topLoad() {
        return levels.get(levels.size() - 1).load();
    }
}
