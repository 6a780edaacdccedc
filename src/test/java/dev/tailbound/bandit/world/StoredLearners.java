package dev.tailbound.bandit.world;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.SegmentStore;
import dev.tailbound.state.layout.CommonLayout;
import dev.tailbound.state.layout.RowKey;
import dev.tailbound.state.layout.SegmentLayout;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An experiment's learners, with their stored rows in a map. */
public final class StoredLearners implements SegmentStore {
    private final TreeMap<RowKey, byte[]> rows =
            new TreeMap<>(Comparator.comparing(RowKey::segment, Comparator.nullsFirst(String::compareTo))
                    .thenComparing(RowKey::part));
    private Learners learners;

    StoredLearners(LearnerSettings settings) {
        restore(settings, CommonLayout.Header.NONE);
    }

    public Learners learners() {
        return learners;
    }

    public List<String> segmentNames() {
        return rows.keySet().stream()
                .map(RowKey::segment)
                .filter(name -> name != null && !name.equals(CommonLayout.NAME))
                .distinct()
                .toList();
    }

    /** In a fixed order. */
    public Stream<byte[]> rows() {
        return rows.values().stream();
    }

    void commit() {
        rows.putAll(CommonLayout.changedIn(learners));
        write(learners.segments().changed());
        learners.markStored();
    }

    void restore(LearnerSettings settings) {
        Learner common = learners.common();
        restore(
                settings,
                new CommonLayout.Header(
                        common.traffic().served(),
                        common.losses().lowestLosses(),
                        common.traffic().lastDraw(),
                        null));
    }

    @Override
    public Segment read(String name, LearnerSettings common) {
        Map<Integer, byte[]> parts = new HashMap<>();
        rows.subMap(new RowKey(name, Integer.MIN_VALUE), new RowKey(name, Integer.MAX_VALUE))
                .forEach((key, row) -> parts.put(key.part(), row));
        return SegmentLayout.read(name, common, parts);
    }

    @Override
    public void write(List<Segment> segments) {
        rows.putAll(SegmentLayout.changedIn(segments));
    }

    @Override
    public void remove(String name) {
        rows.keySet().removeIf(key -> name.equals(key.segment()));
    }

    private void restore(LearnerSettings settings, CommonLayout.Header header) {
        learners = CommonLayout.read(settings, header, rows, this, new Notes(), any -> true);
    }
}
