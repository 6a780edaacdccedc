package dev.tailbound.bandit.load;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.safeguard.Safeguards;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The load on each arm, whoever causes it, and what it does to the arm. Without safeguards it sees nothing. */
public final class Loads {
    /** Rounds that count as the same time, for each decision to a report. */
    private static final int STRETCH = 64;

    private final boolean isOn;
    private final Standings common;
    private final Traffic traffic;
    private final Safeguards safeguards;
    private final Notes notes;
    private final IntConsumer changed;
    private @Nullable BitSet curved;

    /** A curve's figures from this load up to the next point's. */
    public record Point(int inFlight, long losses, double mean, double risk) {}

    public Loads(
            boolean isOn, Standings common, Traffic traffic, Safeguards safeguards, Notes notes, IntConsumer changed) {
        this.isOn = isOn;
        this.common = common;
        this.traffic = traffic;
        this.safeguards = safeguards;
        this.notes = notes;
        this.changed = changed;
    }

    public int inFlight(int arm) {
        ArmLoad note = find(arm);
        return note == null
                ? 0
                : (int) Math.min(
                        traffic.of(arm).pending(), note.inFlight.count(traffic.rounds(), traffic.served()[arm]));
    }

    /** What the arm's next call will meet, itself included. It is 0 while callers are silent, since that is not the arm's doing. */
    public int next(int arm) {
        return !isOn || traffic.reporting().overdue(traffic.rounds()) > 0 ? 0 : inFlight(arm) + 1;
    }

    /** Whether any of its metrics has one. */
    public boolean hasCurve(int arm) {
        return curved().get(arm);
    }

    public boolean hasCurves() {
        return !curved().isEmpty();
    }

    /** Null unless the arm has a curve, for whichever metric, and values of this one. */
    public @Nullable List<Point> points(int arm, int metric) {
        Curve curve = curveIfAny(arm, metric);
        return curve == null || curve.size() == 0
                ? null
                : curve.fit().points(common.goal().budget(metric));
    }

    /** Returns the load of the decision that the traffic counts next. */
    public int start(int arm) {
        if (isOn && notes.open(arm, ArmLoad.NOTE).inFlight.catchUp(traffic.rounds(), traffic.served()[arm])) {
            changed.accept(arm);
        }
        return next(arm);
    }

    /** The traffic has counted the call's outcome. */
    public void end(Call call) {
        ArmLoad note = find(call.arm());
        if (note != null) {
            note.inFlight.end(
                    call.round(),
                    traffic.rounds(),
                    traffic.served()[call.arm()],
                    traffic.reporting().latestAnswered());
        }
    }

    public void cancel(Call call) {
        ArmLoad note = find(call.arm());
        if (note != null) {
            note.inFlight.remove(call.round(), traffic.rounds(), traffic.served()[call.arm()]);
        }
    }

    /** Returns whether the arm's evidence has turned out to be misled by crowding, and must restart. */
    public boolean learn(Call call, Values values) {
        ArmLoad note = call.load() == 0 ? null : find(call.arm());
        if (note == null) {
            return false;
        }
        long stretch =
                (long) (STRETCH * (traffic.reporting().decisionsPerReport() + 1) + note.inFlight.usualDelay() / 4);
        boolean isMisled = false;
        for (int metric : values.metrics()) {
            isMisled |= learn(call, metric, values.get(metric), stretch);
        }
        curved().set(call.arm(), note.hasCurve());
        return isMisled;
    }

    /** By how much the metric's mean is higher at the load that the call met; empty unless it was crowded. */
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
        return fit == null ? common.evidence(metric).arm(arm) : fit.evidenceAtLowLoad();
    }

    /** Returns whether it is the work of load, and so no incident. The arm's evidence must then restart. */
    public boolean explains(Incident incident) {
        int arm = incident.arm();

        ArmLoad note = find(arm);
        if (note == null) {
            return false;
        }
        Curve curve = note.curve(incident.metric());
        boolean isLoad = curve.explainsAChange(hasCurves());
        if (!isLoad) {
            double midpoint = incident.before().mean() / 2 + incident.after().mean() / 2;
            curve.forgetOutage(Math.max(midpoint, common.tailLine(arm, incident.metric())));
        }
        curved().set(arm, note.hasCurve());
        return isLoad;
    }

    public void reset(int arm) {
        ArmLoad note = find(arm);
        if (note != null) {
            note.forgetCurves();
            curved().clear(arm);
        }
    }

    /** The common standings, or a segment's, as they look through the curves. */
    public LoadEffects loadEffects(Standings usual) {
        return new LoadEffects(this, usual, usual.evidence(0) != common.evidence(0));
    }

    IntStream armsWithCurves() {
        return curved().stream();
    }

    /** Null unless this metric has a curve. */
    @Nullable
    CurveFit fit(int arm, int metric) {
        Curve curve = curveIfAny(arm, metric);
        return curve != null && curve.isShown() ? curve.fit() : null;
    }

    private boolean learn(Call call, int metric, double value, long stretch) {
        Curve curve = notes.open(call.arm(), ArmLoad.NOTE).curve(metric);
        boolean wasCrowded = curve.isShown() && curve.fit().isCrowdedAt(call.load());
        if (!wasCrowded && !curve.isSuspected() && safeguards.isPartOfAnIncident(call, metric, value)) {
            return false;
        }
        curve.add(call, value, traffic.rounds(), stretch);
        Profile figuresWhenDown = wasCrowded ? safeguards.figuresWhenDown(call.arm(), metric) : null;
        return curve.review(hasCurves()) || (figuresWhenDown != null && curve.disprovesOutage(value, figuresWhenDown));
    }

    private @Nullable Curve curveIfAny(int arm, int metric) {
        return hasCurve(arm) ? notes.open(arm, ArmLoad.NOTE).curveIfAny(metric) : null;
    }

    private @Nullable ArmLoad find(int arm) {
        return isOn ? notes.find(arm, ArmLoad.NOTE) : null;
    }

    private BitSet curved() {
        if (curved == null) {
            curved = new BitSet();
            for (int arm = 0; arm < common.arms(); arm++) {
                ArmLoad note = find(arm);
                curved.set(arm, note != null && note.hasCurve());
            }
        }
        return curved;
    }
}
