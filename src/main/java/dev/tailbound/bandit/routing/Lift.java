package dev.tailbound.bandit.routing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The baseline's calls beside the learner's. Each call weighs the chance that it had of falling to the other side, so both
 * sides have the same mix of periods, whatever the share was in each (overlap weights: Li, Morgan and Zaslavsky, 2018).
 *
 * <p>That needs each side to meet the arms as it would with all the traffic. Where an arm has a limit or a capacity,
 * one side can use it up. The other side then looks worse, although nothing was saved.
 */
public final class Lift {
    private static final Notes.Tag<Lift> NOTE = new Notes.Tag<>("lift", Lift.class, Lift::new);

    /** From this many calls on, a mean is about normal, and its central 90% lies within this many standard errors. */
    private static final int FEWEST_FOR_AN_INTERVAL = 30;

    private static final double NINETY_PERCENT = 1.645;

    /** Few skewed losses understate their spread, so the interval is wider by this many over their number. */
    private static final double WIDENING = 10;

    /** Keeps a side's weights above what a summary forgets. */
    private static final double LEAST_WEIGHT = 1e-6;

    /** The comparison is with these weights, and began after this round. */
    private Map<Integer, Double> weights = Map.of();

    private long since;

    private LiftSide baseline = new LiftSide();
    private LiftSide learned = new LiftSide();

    /** The baseline's calls while it had every round. They have nothing to be compared with. */
    @JsonProperty("watched")
    private LiftSide baselineOnly = new LiftSide();

    /** Whether an arm had a limit during the comparison. */
    private boolean wasLimited;
    /** The calls that were turned away, or decided while an arm was resting or crowded. */
    private long scarceCalls;

    /** For reading only. */
    public static Lift of(Notes notes, Baseline baseline) {
        Lift lift = notes.find(Notes.EXPERIMENT, NOTE);
        return lift != null && lift.weights.equals(baseline.weights()) ? lift : new Lift();
    }

    /**
     * To be called before a round that tosses the coin. The comparison starts afresh under other
     * weights, and when the limits that spoiled it are gone.
     */
    public static void noteRound(Learner common, Routing routing, boolean isAnArmScarce) {
        Notes notes = common.notes();
        Baseline baseline = requireNonNull(routing.baseline());
        boolean isLimited = routing.hasSharedLimit();
        Lift lift = notes.findOrCreate(Notes.EXPERIMENT, NOTE);
        boolean starts = !lift.weights.equals(baseline.weights()) || (lift.wasLimited && !isLimited);
        if (starts) {
            notes.remove(Notes.EXPERIMENT, NOTE);
            lift = notes.findOrCreate(Notes.EXPERIMENT, NOTE);
            lift.weights = baseline.weights();
            lift.since = common.rounds();
        }
        boolean isScarce = isAnArmScarce && baseline.share() < 1;
        if (starts || isScarce || lift.wasLimited != isLimited) {
            common.changes().markExperimentNote();
        }
        lift.scarceCalls += isScarce ? 1 : 0;
        lift.wasLimited = isLimited;
    }

    public static void add(Notes notes, Call call, Outcome outcome) {
        Call.Coin coin = call.coin();
        Lift lift = coin == null ? null : notes.find(Notes.EXPERIMENT, NOTE);
        if (coin == null || lift == null || call.round() <= lift.since) {
            return;
        }
        if (coin.share() == 1) {
            lift.baselineOnly.add(outcome, 1);
        } else {
            lift.scarceCalls += outcome.wasRefused() ? 1 : 0;
            (coin.isBaseline() ? lift.baseline : lift.learned)
                    .add(outcome, Math.max(LEAST_WEIGHT, coin.isBaseline() ? 1 - coin.share() : coin.share()));
        }
    }

    public LiftSide baseline() {
        return baseline.calls() + learned.calls() == 0 ? baselineOnly : baseline;
    }

    public LiftSide learned() {
        return learned;
    }

    public boolean wasLimited() {
        return wasLimited;
    }

    /** The interval narrows with the square root of the calls, so fewer scarce calls than half that root are lost in it. */
    public boolean metScarceArms() {
        return scarceCalls > Math.sqrt((double) (baseline.calls() + learned.calls())) / 2;
    }

    /** Null until both sides have a value. */
    public @Nullable Double meanSaved(int metric) {
        Double before = baseline.mean(metric);
        Double after = learned.mean(metric);
        return before == null || after == null ? null : (Double) (before - after);
    }

    /** The central 90%; null while it is too early to tell. */
    public @Nullable List<Double> meanSavedInterval(int metric) {
        long fewest = Math.min(baseline.count(metric), learned.count(metric));
        if (fewest < FEWEST_FOR_AN_INTERVAL) {
            return null;
        }
        double saved = requireNonNull(meanSaved(metric));
        double margin = NINETY_PERCENT
                * (1 + WIDENING / fewest)
                * Math.sqrt(baseline.varianceOfMean(metric) + learned.varianceOfMean(metric));
        return List.of(saved - margin, saved + margin);
    }
}
