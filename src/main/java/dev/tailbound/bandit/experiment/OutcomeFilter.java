package dev.tailbound.bandit.experiment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.load.LatestCalls;
import dev.tailbound.bandit.load.Loads;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.SharedEvidence;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Lets one call into the evidence, as far as it can be compared with the others there. */
final class OutcomeFilter {
    private static final double GREATEST_SCALE = 1000;

    private final Learners learners;
    private final Learner common;
    private final @Nullable SharedEvidence sharedEvidence;
    private final @Nullable Segment segment;
    private final Call call;
    private final int arm;

    OutcomeFilter(Learners learners, @Nullable Segment segment, Call call) {
        this.learners = learners;
        this.common = learners.common();
        this.sharedEvidence = learners.segments().sharedEvidence();
        this.segment = segment;
        this.call = call;
        this.arm = call.arm();
    }

    /** For a call that had no decision, so that its load and its kind are not known. */
    void observe(Outcome outcome) {
        if (outcome.wasTurnedAway()) {
            setAside(outcome.values());
        } else {
            takeIn(outcome.values());
        }
    }

    /** The outcome has been counted. */
    void learnFrom(Outcome outcome) {
        Values values = outcome.values();
        if (!outcome.wasTurnedAway() && isLikeOpenCalls(values)) {
            Values uncrowded = withoutCrowding(values);
            if (uncrowded.metrics().length > 0) {
                takeIn(uncrowded);
            }
        } else {
            setAside(values);
        }
    }

    private void setAside(Values values) {
        common.updater().setAside(arm, values);
        if (segment != null) {
            segment.own().updater().setAside(arm, values);
        }
    }

    private void takeIn(Values values) {
        if (sharedEvidence == null) {
            common.updater().takeIn(arm, call.round(), values);
        } else {
            sharedEvidence.takeIn(segment, call, values);
        }
    }
    /** Restricted calls that are unlike the open ones count only in a segment of their own. */
    private boolean isLikeOpenCalls(Values values) {
        Learner decider = decider();

        if (!common.settings().safeguards()
                || (!call.isRestricted() && decider.notes().find(arm, RestrictedCalls.NOTE) == null)) {
            return true;
        }
        RestrictedCalls kinds = decider.notes().open(arm, RestrictedCalls.NOTE);
        long round = decider.traffic().rounds();
        if (kinds.add(call.isRestricted(), round, values)) {
            decider.updater().restartFrom(arm, kinds::ofOpenCalls);
            if (sharedEvidence != null && !isAlone()) {
                sharedEvidence.restart(arm, false);
            }
            return false;
        }
        if (!call.isRestricted() || !kinds.areUnlike(round)) {
            return true;
        }
        if (segment != null && !segment.isAlone()) {
            requireNonNull(sharedEvidence).comparison().setApart(segment);
            return true;
        }
        kinds.noteSetAside(round);
        return false;
    }

    /** Teaches the arm's load curves, and sets aside each value that suffered from the load. Returns the rest. */
    private Values withoutCrowding(Values values) {
        Loads loads = learners.loads();
        boolean isMisled = loads.learn(call, isAlone() ? onTheCommonScale(values) : values);
        if (!loads.hasCurve(arm)) {
            return values;
        }
        Learner decider = decider();
        decider.notes()
                .open(arm, LatestCalls.NOTE)
                .add(
                        isAlone() ? call.segmentRound() : call.round(),
                        decider.traffic().rounds(),
                        values);
        // A segment that is alone may meet the arm only when it is crowded, and must still find out what it is worth.
        boolean learnsAnyway = isAlone() && !decider.standings().isProven(arm);
        Values crowded = Values.NONE;
        Values rest = values;
        for (int metric : values.metrics()) {
            OptionalDouble rise = loads.rise(call, metric);
            if (isMisled || (rise.isPresent() && !learnsAnyway)) {
                crowded = crowded.with(metric, values.get(metric));
                rest = rest.without(metric);
            } else if (rise.isPresent()) {
                rest = rest.with(metric, withoutRise(metric, values.get(metric), rise.getAsDouble()));
            }
        }
        setAside(crowded);
        if (isMisled) {
            learners.restartAtLowLoad(arm);
            if (sharedEvidence != null) {
                sharedEvidence.restart(arm, true);
            }
        }
        return rest;
    }

    /** In proportion where that makes sense, since the segment's values may be far smaller than the common rise. */
    private double withoutRise(int metric, double value, double rise) {
        double usual = common.metrics().get(metric).arm(arm).moments().mean();
        return usual >= 0 && value >= 0 && rise > 0 ? value * (usual / (usual + rise)) : value - rise;
    }

    /** A segment whose calls are all long, and come in bursts, must not look like load. Nor must its own outage. */
    private Values onTheCommonScale(Values values) {
        Values scaled = values;
        for (int metric : values.metrics()) {
            Profile own = decider().standings().of(arm, metric);
            Profile all = common.standings().of(arm, metric);
            if (decider().safeguards().isPartOfAnIncident(call.inSegment(), metric, values.get(metric))) {
                scaled = scaled.without(metric);
            } else if (own != null && all != null && own.mean() > 0 && all.mean() > 0) {
                scaled = scaled.with(
                        metric,
                        values.get(metric)
                                * Math.max(1 / GREATEST_SCALE, Math.min(GREATEST_SCALE, all.mean() / own.mean())));
            }
        }
        return scaled;
    }

    private boolean isAlone() {
        return segment != null && segment.isAlone();
    }

    private Learner decider() {
        return segment != null && segment.isAlone() ? segment.own() : common;
    }
}
