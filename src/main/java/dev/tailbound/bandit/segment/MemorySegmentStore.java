package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.rule.LearnerSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** For segments that need not outlast the process. */
public final class MemorySegmentStore implements SegmentStore {
    private final Map<String, Segment> byName = new HashMap<>();

    @Override
    public @Nullable Segment read(String name, LearnerSettings common) {
        return byName.get(name);
    }

    @Override
    public void write(List<Segment> segments) {
        segments.forEach(segment -> byName.put(segment.name(), segment));
    }

    @Override
    public void remove(String name) {
        byName.remove(name);
    }
}
