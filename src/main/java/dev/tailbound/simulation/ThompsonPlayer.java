package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.bandit.traffic.Call;
import org.jspecify.annotations.Nullable;

/** Decides and flags with the very code that serves a live experiment. */
record ThompsonPlayer(Learners learners, Routing routing) implements Player {
    @Override
    public Call play(@Nullable String segment, long now) {
        Request request = new Request(learners.common().settings().activeArms(), null, null, false, routing, now);
        return new Chooser(caller(segment), request).decide().call();
    }

    @Override
    public CallerView caller(@Nullable String segment) {
        return learners.use(segment);
    }

    @Override
    public Verdict verdict(@Nullable String segment) {
        Assessment last = caller(segment).assess(Assessment.DRAWS, Draws.Inputs::draw);
        return new Verdict(last.flag(), last.isConfident());
    }
}
