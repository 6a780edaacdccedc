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
import org.jspecify.annotations.Nullable;

/** Decides and flags with the very code that serves a live experiment. */
final class ThompsonPlayer implements Player {
    private final Learner learner;
    private final Segments segments;
    private final Routing routing;

    ThompsonPlayer(LearnerSettings settings, Routing routing) {
        this.learner = new Learner(settings);
        this.segments = new Segments(learner, new MemorySegmentStore(), new Segments.SegmentCount(0, 0), arm -> null);
        this.routing = routing;
    }

    @Override
    public Learner learner() {
        return learner;
    }

    @Override
    public Call play(@Nullable String segment, long now) {
        return new Chooser(
                        caller(segment), new Request(learner.settings().activeArms(), null, null, false, routing, now))
                .decide()
                .call();
    }

    @Override
    public CallerView caller(@Nullable String segment) {
        return segments.use(segment);
    }

    @Override
    public int incidents() {
        return Player.super.incidents() + segments.incidents().size();
    }

    @Override
    public Verdict verdict(@Nullable String segment) {
        Assessment last = caller(segment).assess(Assessment.DRAWS, Draws.Inputs::draw);
        return new Verdict(last.flag(), last.isConfident());
    }
}
