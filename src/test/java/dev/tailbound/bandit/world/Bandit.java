package dev.tailbound.bandit.world;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Assignment;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.load.Loads;
import dev.tailbound.bandit.outcome.Settler;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An experiment's learners in front of the arms, with memory in place of the database. Arms are 0, 1, 2… */
public final class Bandit implements Router {
    private final StoredLearners stored;
    private final Map<String, Assignment> subjects = new HashMap<>();
    private final List<Noticed> incidents = new ArrayList<>();
    private Routing routing = Routing.FREE;

    private boolean restoresEachBatch;

    /** The segment is null for an incident in the common evidence. */
    public record Noticed(String segment, Incident incident) {}

    /** The default policy, with safeguards. */
    public Bandit(int arms, double tau, long seed) {
        this(settings(arms, Goal.of(Budget.cvar(0.95, tau)), seed));
    }

    public Bandit(LearnerSettings settings) {
        this.stored = new StoredLearners(settings);
    }

    public static LearnerSettings settings(int arms, Goal goal, long seed) {
        return new LearnerSettings(Model.EMPIRICAL, goal, seed, true, arms, Map.of());
    }

    public static int[] first(int arms) {
        return IntStream.range(0, arms).toArray();
    }

    /** As if every batch went to another replica. */
    public Bandit restoringEachBatch() {
        restoresEachBatch = true;
        return this;
    }

    public Bandit routedBy(Routing limitsAndBaseline) {
        routing = limitsAndBaseline;
        return this;
    }

    /** As after a PATCH. */
    public void change(LearnerSettings settings) {
        commit();
        stored.restore(settings);
    }

    public Bandit withHistory(int arm, DoubleStream past) {
        List<MetricEvidence> history = MetricEvidence.ofNothing(
                common().metrics().size(),
                common().losses().arms(),
                common().settings().halfLife());
        past.forEach(loss -> history.get(0).observe(arm, loss));
        segments().learn(history, Map.of(), Set.of());
        return this;
    }

    public void reset(int arm) {
        learners().reset(arm);
    }

    @Override
    public Routed route(Caller caller, double now) {
        Chooser.Decided decided =
                chooser(learners().use(caller.segmentName()), caller, now).decide();
        if (caller.subject() != null) {
            subjects.put(caller.subject(), decided.assignment());
        }

        return new Routed(
                decided.choice().arm(),
                decided.choice().safeguard(),
                (at, outcome) -> report(caller, decided, outcome, at.longValue()));
    }

    /** Takes in a call that had no decision. */
    public void observe(Caller caller, int arm, Outcome outcome, long now) {
        CallerView view = learners().use(caller.segmentName());
        learners().quotas().noteCall(arm, routing, now);
        new Settler(view, now).settle(view.observed(arm), outcome);
    }

    /** Writing rows takes most of a test's time, so it waits until they are needed. Segments are read from them. */
    @Override
    public void endBatch() {
        if (restoresEachBatch) {
            change(common().settings());
        } else if (segments().count() > 0) {
            commit();
        }
    }

    /** For reading only. */
    public CallerView view(Caller caller) {
        return learners().peek(caller.segmentName());
    }

    public CallerView view() {
        return view(Caller.ANYONE);
    }

    public Chooser chooser(CallerView view, Caller caller, double now) {
        int[] eligible = caller.eligible() == null
                ? common().settings().activeArms()
                : caller.eligible().stream().mapToInt(arm -> arm).toArray();
        return new Chooser(
                view,
                new Request(
                        eligible, null, subjects.get(caller.subject()), caller.subject() != null, routing, (long) now));
    }

    public Assessment assess() {
        return view().assess(200, Draws.Inputs::draw);
    }

    public StoredLearners stored() {
        commit();
        return stored;
    }

    public Learner common() {
        return learners().common();
    }

    public Learners learners() {
        return stored.learners();
    }

    public Segments segments() {
        return learners().segments();
    }

    public Loads loads() {
        return learners().loads();
    }

    public List<Noticed> noticed() {
        commit();
        return incidents;
    }

    public List<Incident> incidents() {
        return noticed().stream().map(Noticed::incident).toList();
    }

    private void commit() {
        common().changes().incidents().forEach(incident -> incidents.add(new Noticed(null, incident)));
        segments().incidents().forEach(own -> incidents.add(new Noticed(own.segment(), own.incident())));
        stored.commit();
    }

    private void report(Caller caller, Chooser.Decided decided, Outcome outcome, long now) {
        Call call = decided.call();
        CallerView view = learners().ofDecision(call.segmentRound() == 0 ? null : caller.segmentName(), call.round());
        if (outcome == null) {
            new Settler(view, now).cancel(call, decided.choice().safeguard());
        } else {
            new Settler(view, now).settle(call, outcome);
        }
    }
}
