package dev.tailbound.bandit.segment;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The segments that are in memory. If one command changes more than would fit, they go to the store before its commit. */
final class SegmentCache {
    /** One experiment may keep about a tenth of the smallest heap between commits, and change a third as much before it has to write. */
    private static final int BYTES_KEPT = 24 << 20;

    private static final int BYTES_UNSTORED = 8 << 20;

    private final SegmentStore store;

    /** The least recently used first. */
    private final Map<String, Segment> kept = new LinkedHashMap<>(16, 0.75f, true);

    private final Map<String, Integer> sizes = new HashMap<>();
    private final Set<Segment> used = new LinkedHashSet<>();
    private final List<Segments.SegmentIncident> storedIncidents = new ArrayList<>();
    private int bytes;
    private int usedBytes;

    SegmentCache(SegmentStore store) {
        this.store = store;
    }

    /** This may write and drop other segments, so a caller must not change a segment that it got earlier. */
    @Nullable
    Segment get(String name) {
        if (usedBytes > BYTES_UNSTORED && !used.contains(kept.get(name))) {
            store.write(changed());
            List<Segments.SegmentIncident> incidents = incidents();
            markStored();
            storedIncidents.addAll(incidents);
        }
        return kept.get(name);
    }

    void use(Segment segment) {
        if (used.add(segment)) {
            kept.put(segment.name(), segment);
            noteGrowth(segment);
        }
    }

    void noteGrowth(Segment segment) {
        usedBytes += segment.bytes();
    }

    void remove(Segment segment) {
        used.remove(segment);
        kept.remove(segment.name());
        bytes -= requireNonNullElse(sizes.remove(segment.name()), 0);
        store.remove(segment.name());
    }

    List<Segment> changed() {
        return used.stream().filter(Segment::hasChanges).toList();
    }

    List<Segments.SegmentIncident> incidents() {
        List<Segments.SegmentIncident> all = new ArrayList<>(storedIncidents);
        used.forEach(segment -> segment.own()
                .changes()
                .incidents()
                .forEach(incident -> all.add(new Segments.SegmentIncident(segment.name(), incident))));
        return all;
    }

    int bytes() {
        return bytes;
    }

    void markStored() {
        for (Segment segment : used) {
            segment.markStored();
            int size = segment.bytes();
            bytes += size - requireNonNullElse(sizes.put(segment.name(), size), 0);
        }
        used.clear();
        usedBytes = 0;
        storedIncidents.clear();
        for (Iterator<String> names = kept.keySet().iterator(); bytes > BYTES_KEPT && names.hasNext(); names.remove()) {
            bytes -= requireNonNullElse(sizes.remove(names.next()), 0);
        }
    }
}
