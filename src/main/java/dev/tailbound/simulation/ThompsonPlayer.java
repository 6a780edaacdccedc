package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.CallerView;
import dev.tailbound.bandit.segment.MemorySegmentStore;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Call;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides and flags with the very code that serves a live experiment. */
final class ThompsonPlayer implements Player {
    private final Learner learner;
    private final Segments segments;
    private final Routing routing;

    ThompsonPlayer(LearnerSettings terms, Scenario scenario) {
        Map<String, Double> taus = new HashMap<>();
        if (terms.goal().limits(0)) {
            scenario.conditionsOrNone().segments().stream()
                    .filter(segment -> segment.tau() != null)
                    .forEach(segment -> taus.put(segment.key(), segment.tau()));
        }
        this.learner = new Learner(terms, terms.activeArms().length);
        this.segments = new Segments(
                learner,
                Double.POSITIVE_INFINITY,
                taus,
                new MemorySegmentStore(),
                new Segments.Census(0, 0),
                arm -> null);
        this.routing = scenario.routing();
    }

    @Override
    public Learner learner() {
        return learner;
    }

    @Override
    public Call play(@Nullable String segment, long now) {
        return new Chooser(
                        audience(segment), new Request(learner.terms().activeArms(), null, null, false, routing, now))
                .decide()
                .call();
    }

    @Override
    public CallerView audience(@Nullable String segment) {
        return segments.use(segment);
    }

    @Override
    public int incidents() {
        return Player.super.incidents() + segments.incidents().size();
    }

    @Override
    public Verdict verdict(@Nullable String segment) {
        Assessment last = audience(segment).assess(Assessment.DRAWS, Draws.Recipe::draw);
        return new Verdict(last.flag(), last.isConfident());
    }
}
