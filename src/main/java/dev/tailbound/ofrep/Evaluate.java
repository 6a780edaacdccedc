package dev.tailbound.ofrep;

import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.decision.Decide;
import dev.tailbound.decision.Decision;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.state.ExperimentState;

/** One decision, for the subject in an evaluation context. */
record Evaluate(Decide decide) implements Command<ExperimentState, Decision> {
    /** A context may hold any other attributes, and the protocol may gain fields. */
    static Evaluate read(Field body) {
        Field context = body.anyObject().get("context");
        context.optional(Field::anyObject);
        Field subject = context.get("targetingKey");
        // Some SDKs send an empty key where there is none.
        boolean anonymous = "".equals(subject.shortTextOrNull(0));
        return new Evaluate(
                Decide.read(1, context.only("eligibleArms", "segment"), anonymous ? Field.absent() : subject));
    }

    @Override
    public int size() {
        return decide.size();
    }

    @Override
    public long work(ExperimentState state) {
        return decide.work(state);
    }

    @Override
    public void prepare(Turn<ExperimentState> turn) {
        decide.prepare(turn);
    }

    @Override
    public Decision apply(Turn<ExperimentState> turn) {
        if (decide.subject() == null && turn.state().experiment().settings().sticky()) {
            throw Problem.at(OfrepErrors.MISSING_KEY, "The experiment is sticky, so the context needs a targetingKey.");
        }
        return decide.apply(turn).decisions().get(0);
    }
}
