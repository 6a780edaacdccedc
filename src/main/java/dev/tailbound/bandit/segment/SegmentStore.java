package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.rule.LearnerSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where an experiment's segments are stored, within the transaction that uses them. */
public interface SegmentStore {
    /** Null if there is no such segment. The settings are those of the common learner. */
    @Nullable
    Segment read(String name, LearnerSettings common);

    /** Stores what has changed in these segments. */
    void write(List<Segment> segments);

    void remove(String name);
}
