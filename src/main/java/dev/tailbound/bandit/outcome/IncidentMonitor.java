package dev.tailbound.bandit.outcome;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.ClosedRegret;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.load.LatestCalls;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.ChangeDetector;
import dev.tailbound.bandit.safeguard.ChangeDetector.Finding;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.safeguard.OutageHistory;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds one arm's live values to one learner's evidence. If they show a change, the evidence restarts from there, and that is an
 * incident. Methods that return a boolean say whether there was one.
 */
record IncidentMonitor(Learners learners, Learner learner, int arm) {
    /** If this many spikes in a row have shown no outage, more calls would not either. */
    private static final int MOST_SPIKES_FOLLOWED_UP = 8;

    /** The round of the call's decision is in this learner's own numbering. */
    boolean add(long decidedIn, Values values) {
        boolean hadIncident = false;
        for (int metric : values.metrics()) {
            if (!learner.settings().safeguards()) {
                learner.add(arm, metric, values.get(metric));
            } else if (outages(metric).predatesChange(decidedIn)) {
                // The value describes the arm as it was before its last incident.
                learner.drop(arm, metric);
            } else {
                hadIncident |= addAndExamine(metric, decidedIn, values.get(metric));
            }
        }
        return hadIncident;
    }

    /** For an outage that was noticed among the segments. Each metric in which these counted calls are over budget goes down. */
    boolean declareOutage(List<Values> calls, @Nullable Profile[] figuresBefore) {
        boolean hadIncident = false;
        for (int metric = 0; metric < figuresBefore.length; metric++) {
            Evidence latest = Evidence.ofMetric(calls, metric);
            Profile after = latest.count() == 0 ? null : standings().model().profile(latest, budget(metric));
            if (after != null
                    && !budget(metric).allows(after.risk())
                    && !outages(metric).isDown()) {

                Profile before = requireNonNullElse(figuresBefore[metric], after);
                restart(metric, new Finding(Incident.Direction.WORSE, true, latest, before, after, learner.rounds()));
                hadIncident = true;
            }
        }
        learner.markChanged(arm);
        return hadIncident;
    }

    private boolean addAndExamine(int metric, long decidedIn, double value) {
        boolean wasTrusted =
                (standings().hasShownItsTail(arm, metric) || outages(metric).wasEverDown())
                        && standings().isWithinBudget(arm, metric);
        learner.add(arm, metric, value);
        double mean = standings().evidence(arm, metric).moments().mean();
        boolean isWatched = learner.watches()
                .recent(arm, metric)
                .add(decidedIn, value, standings().tailLine(arm, metric), mean);
        if (!isWatched || Arrays.binarySearch(standings().activeArms(), arm) < 0) {
            return false;
        }
        Finding found = standings().of(arm, metric) == null
                ? null
                : new ChangeDetector(standings(), learner.watches(), this::awaitedBetween, arm, metric)
                        .examine(decidedIn, value);
        boolean isInDoubt = (wasTrusted || outages(metric).needsFollowUp()) && isOverBudgetByAFewSpikes(metric);
        if (isInDoubt && wasTrusted) {
            learner.unanswered().stopAwaitingEarlierCalls(arm);
        }
        // The best arm gets more calls anyway.
        learner.watches().askForFollowUp(arm, metric, (found == null ? isInDoubt : !found.isCertain()) && !isBest());
        if (found == null || !found.isCertain()) {
            return endOutageIfWell(metric);
        }
        restart(metric, found);
        return true;
    }

    /** One huge loss can end an arm's traffic before an outage could be told from a spike. Only an outage would let it come back. */
    private boolean isOverBudgetByAFewSpikes(int metric) {
        int spikes = learner.watches().recent(arm, metric).spikesInARow();
        return spikes > 0
                && spikes < MOST_SPIKES_FOLLOWED_UP
                && !outages(metric).isDown()
                && !standings().isWithinBudget(arm, metric);
    }

    private void restart(int metric, Finding change) {
        long inFlight = Math.min(
                learners.common().unanswered().inFlight(arm),
                learner.traffic().of(arm).pending());
        closeRegrets(metric, change.before(), change.latest().count() + inFlight);
        standings().evidence(metric).restart(arm, change.latest());
        learner.markChanged(arm);
        learner.watches().recent(arm, metric).forget();
        learner.unanswered().stopAwaitingEarlierCalls(arm);
        declare(metric, change.direction(), change.before(), change.after(), change.changedIn());
    }

    /** An arm can also come back by degrees, as good values outweigh the bad ones. Or its worse figures become its normal ones. */
    private boolean endOutageIfWell(int metric) {
        Profile whenDown = outages(metric).figuresWhenDown();
        if (whenDown == null
                || !standings().hasShownItsTail(arm, metric)
                || !standings().isWithinBudget(arm, metric)) {
            return false;
        }
        long round = learner.rounds();
        Profile now = requireNonNull(standings().of(arm, metric));
        boolean isBack = !budget(metric).allows(whenDown.risk()) || (isBest() && now.mean() < whenDown.mean());
        if (isBack) {
            closeRegrets(metric, whenDown, 0);
            declare(
                    metric,
                    Incident.Direction.BETTER,
                    whenDown,
                    now,
                    outages(metric).changedIn());
        } else if (isBest() || round - outages(metric).wentDownIn() > Traffic.MEMORY) {
            learner.watches().clear(arm, metric, round);
        }
        return isBack;
    }

    private void declare(int metric, Incident.Direction direction, Profile before, Profile after, long changedIn) {
        Incident incident = new Incident(arm, metric, direction, false, learner.rounds(), before, after);
        learner.notes().remove(arm, LatestCalls.NOTE);
        learner.watches().declare(incident, changedIn);
        if (learner == learners.common()) {
            learners.loads().noteIncident(incident);
        }
    }

    /** Prices every arm's decisions so far by the figures from before the incident, except for this arm's calls since the change. */
    private void closeRegrets(int metric, Profile before, long callsSince) {
        Standings served = learner == learners.common() ? learners.everyone().standingsAsServed() : standings();
        @Nullable Profile[] own = served.profiles(arm).clone();
        own[metric] = before;
        long[] upTo = learner.traffic().served().clone();
        upTo[arm] -= callsSince;
        ClosedRegret.close(
                learner.notes(), upTo, served, each -> each == arm ? own : served.profiles(each), learner::markChanged);
    }

    private double awaitedBetween(long firstRound, long lastRound) {
        return learner.unanswered().awaitedBetween(arm, firstRound, lastRound);
    }

    private boolean isBest() {
        return standings().best(other -> true) == arm;
    }

    private Standings standings() {
        return learner.standings();
    }

    private Budget budget(int metric) {
        return standings().goal().budget(metric);
    }

    private OutageHistory outages(int metric) {
        return learner.watches().outages(arm, metric);
    }
}
