package dev.tailbound.history;

import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.state.ExperimentState;
import java.util.Map;

/** Forgets one segment, and frees its place. */
record DeleteSegment(String name, ChangeLog changes) implements Command<ExperimentState, String> {
    @Override
    public int size() {
        return 1;
    }

    @Override
    public String apply(Turn<ExperimentState> turn) {
        if (!turn.state().segments().delete(name)) {
            throw ProblemType.NOT_FOUND.because("The experiment has no segment " + UserText.quoted(name)
                    + ". GET /segments lists those that it has.");
        }
        changes.recordInTransaction(turn.state().experiment(), turn.state().rounds(), Map.of("deletedSegment", name));
        return name;
    }
}
