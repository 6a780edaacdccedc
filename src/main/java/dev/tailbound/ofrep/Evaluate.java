package dev.tailbound.ofrep;

import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.decision.Decide;
import dev.tailbound.decision.Decision;
import dev.tailbound.experiment.SharedFields;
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
        Decide read = Decide.read(1, context.only("eligibleArms"), anonymous ? Field.absent() : subject);
        // The attribute may be meant for another provider's flags, so what cannot name a segment is passed over.
        String segment = context.get("segment").scalarOrNull();
        return new Evaluate(new Decide(
                1,
                read.eligibleArms(),
                read.subject(),
                segment != null && SharedFields.isSegment(segment) ? segment : null,
                null,
                null));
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
