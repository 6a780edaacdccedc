package dev.tailbound.bandit.load;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.safeguard.Watches;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The load curves of every arm, whoever causes the load. Without safeguards there are none. */
public final class Loads {
    private final Standings common;
    private final Traffic traffic;
    private final UnansweredCalls unanswered;
    private final Watches watches;

    /** It is found out when first needed, because notes are slow to read. */
    private @Nullable BitSet armsWithCurves;

    /** A curve's figures at this load, and the calls from there up to the next point. */
    public record Point(int inFlight, long losses, double mean, double risk) {}

    /** All four are the common learner's. */
    public Loads(Standings common, Traffic traffic, UnansweredCalls unanswered, Watches watches) {
        this.common = common;
        this.traffic = traffic;
        this.unanswered = unanswered;
        this.watches = watches;
    }

    /** Whether any of the arm's metrics has a curve. */
    public boolean hasCurve(int arm) {
        return armsWithCurves().get(arm);
    }

    public boolean hasCurves() {
        return !armsWithCurves().isEmpty();
    }

    /** Null unless the arm has a curve for some metric, and values of this metric. */
    public @Nullable List<Point> points(int arm, int metric) {
        Curve curve = curveIfAny(arm, metric);
        return curve == null ? null : curve.points(common.goal().budget(metric));
    }

    /** Adds the call to the arm's curves. Returns whether one of them has just appeared. */
    public boolean learn(Call call, Values values) {
        ArmLoad note = call.load() == 0 ? null : unanswered.noteOf(call.arm());
        if (note == null) {
            return false;
        }
        boolean hasAppeared = false;
        for (int metric : values.metrics()) {
            // A call from before the last incident describes the arm as it was then.
            if (!watches.outages(call.arm(), metric).predatesChange(call.round())) {
                hasAppeared |= note.curve(metric).add(call, values.get(metric), traffic.rounds());
            }
        }
        armsWithCurves().set(call.arm(), note.hasCurve());
        return hasAppeared;
    }

    /** By how much the metric's mean is higher at the load that the call met; empty unless that load is crowded. */
    public OptionalDouble rise(Call call, int metric) {
        CurveFit fit = fit(call.arm(), metric);
        Budget budget = common.goal().budget(metric);
        return fit == null || !fit.isCrowdedAt(call.load())
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                        fit.at(call.load(), budget).mean() - fit.at(1, budget).mean());
    }

    /** A metric without a curve keeps all its evidence. */
    public Evidence evidenceAtLowLoad(int arm, int metric) {
        CurveFit fit = fit(arm, metric);
        return fit == null ? common.evidence(arm, metric) : fit.evidenceAtLowLoad();
    }

    /** What the curve knew was of the arm before this change. */
    public void noteIncident(Incident change) {
        ArmLoad note = unanswered.noteOf(change.arm());
        if (note != null) {
            note.curve(change.metric()).restart();
            armsWithCurves().set(change.arm(), note.hasCurve());
        }
    }

    public void reset(int arm) {
        ArmLoad note = unanswered.noteOf(arm);
        if (note != null) {
            note.forgetCurves();
            armsWithCurves().clear(arm);
        }
    }

    /** The common standings, or a segment's, as the curves change them. */
    public LoadEffects effectsOn(Standings uncrowded) {
        return new LoadEffects(this, unanswered, uncrowded, uncrowded.evidence(0) != common.evidence(0));
    }

    /** Null unless this metric has a curve. */
    @Nullable
    CurveFit fit(int arm, int metric) {
        Curve curve = curveIfAny(arm, metric);
        return curve != null && curve.isActive() ? curve.fit() : null;
    }

    BitSet armsWithCurves() {
        if (armsWithCurves == null) {
            armsWithCurves = new BitSet();
            for (int arm = 0; arm < common.arms(); arm++) {
                ArmLoad note = unanswered.noteOf(arm);
                armsWithCurves.set(arm, note != null && note.hasCurve());
            }
        }
        return armsWithCurves;
    }

    private @Nullable Curve curveIfAny(int arm, int metric) {
        return hasCurve(arm) ? requireNonNull(unanswered.noteOf(arm)).curveIfAny(metric) : null;
    }
}
