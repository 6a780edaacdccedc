package dev.tailbound.bandit.segment;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** For segments that need not outlast the process. */
public final class MemorySegmentStore implements SegmentStore {
    private final Map<String, Map<Integer, byte[]>> bySegment = new HashMap<>();

    public Set<String> names() {
        return bySegment.keySet();
    }

    @Override
    public Map<Integer, byte[]> partsOf(String name) {
        return bySegment.getOrDefault(name, Map.of());
    }

    @Override
    public void put(Map<String, Map<Integer, byte[]>> parts) {
        parts.forEach((name, own) ->
                bySegment.computeIfAbsent(name, absent -> new HashMap<>()).putAll(own));
    }

    @Override
    public void remove(String name) {
        bySegment.remove(name);
    }
}
