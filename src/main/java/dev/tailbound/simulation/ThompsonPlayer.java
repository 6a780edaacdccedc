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
final class ThompsonPlayer implements Player {
    private final Learners learners;
    private final Routing routing;
    private int[] eligible;

    ThompsonPlayer(Learners learners, Routing routing) {
        this.learners = learners;
        this.routing = routing;
        this.eligible = learners.common().settings().activeArms();
    }

    /** From the next round on. The arms are ascending. */
    void chooseAmong(int[] arms) {
        eligible = arms;
    }

    @Override
    public Learners learners() {
        return learners;
    }

    @Override
    public Call play(@Nullable String segment, long now) {
        Request request = new Request(eligible, null, null, false, routing, now);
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
