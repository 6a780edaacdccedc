package dev.tailbound.bandit.world;

import dev.tailbound.bandit.world.Providers;

import dev.tailbound.bandit.world.Router;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.safeguard.Rig;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayList;
import java.util.List;

/** A learner with safeguards in front of the arms. */
public final class Bandit implements Router {
    /** A call's values by metric. */
    public interface Values {
        double[] of(int arm, double loss);
    }

    public final Learner learner;
    final List<Choice> choices = new ArrayList<>();
    private final Values values;
    private boolean hadACurve;

    public Bandit(Providers world, long seed) {
        this(world.size(), Goal.of(Budget.cvar(0.95, world.tau())), seed, (arm, loss) -> new double[] {loss});
    }

    public Bandit(int arms, Goal goal, long seed, Values values) {
        this.learner = new Learner(new Terms(Model.EMPIRICAL, goal, seed, Rig.first(arms), true), arms);
        this.values = values;
    }

    @Override
    public Routed route(double now) {
        Audience everyone = Audience.of(learner);
        Chooser.Decided decided =
                new Chooser(everyone, Request.among(learner.terms().activeArms())).decide();
        choices.add(decided.choice());
        hadACurve |= learner.loads().hasCurves();
        int arm = decided.choice().arm();
        return new Routed(arm, (at, loss) -> everyone.settle(decided.call(), Outcome.reported(values.of(arm, loss))));
    }

    public int incidents() {
        return learner.changes().incidents().size();
    }

    public boolean hadACurve() {
        return hadACurve;
    }
}
