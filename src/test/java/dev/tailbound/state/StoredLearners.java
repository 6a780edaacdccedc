package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.WatchLayout;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.MemorySegmentStore;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An experiment's learners, with their stored rows in a map. */
public final class StoredLearners {

    private final Map<Integer, byte[]> evidence = new TreeMap<>();
    private final MemorySegmentStore parts = new MemorySegmentStore();
    private final int arms;
    private final double halfLife;

    private Learner common;
    private Segments segments;
    private Learners learners;

    public StoredLearners(LearnerSettings settings) {
        this.arms = settings.arms();
        this.halfLife = settings.halfLife();
        restore(settings, new long[arms], new double[0], null);
    }

    public Learner common() {
        return common;
    }

    public Learners learners() {
        return learners;
    }

    public Set<String> segmentNames() {
        return parts.names().stream().filter(name -> !name.isEmpty()).collect(Collectors.toCollection(TreeSet::new));
    }

    /** In a fixed order. */
    public Stream<byte[]> rows() {
        return Stream.concat(
                evidence.values().stream(),
                parts.names().stream().sorted().flatMap(name -> new TreeMap<>(parts.partsOf(name)).values().stream()));
    }

    public void write() {
        EvidenceRow.changedIn(common).forEach((place, row) -> evidence.put(place.part(), row));
        parts.put(segments.changedParts());
        parts.put(Map.of(CommonParts.NAME, CommonParts.changedIn(common, segments)));
        common.markStored();
        segments.markStored();
    }

    public void restore(LearnerSettings settings) {
        restore(
                settings,
                common.traffic().served(),
                common.losses().lowestLosses(),
                common.traffic().lastDraw());
    }

    private void restore(LearnerSettings settings, long[] served, double[] lowest, Boolean lastDraw) {
        List<EvidenceRow> rows = IntStream.range(0, arms)
                .mapToObj(arm -> EvidenceRow.of(evidence.get(arm)))
                .toList();
        EvidenceRow incurred = EvidenceRow.of(evidence.get(EvidenceRow.INCURRED));
        CommonParts further =
                new CommonParts(parts.partsOf(CommonParts.NAME), settings.goal().metrics(), arms);
        Notes notes = new Notes();
        IntStream.range(Notes.WHOLE, arms)
                .forEach(arm ->
                        notes.restore(arm, EvidenceRow.of(evidence.get(arm)).notes()));
        common = new Learner(
                settings,
                further.evidence(
                        new MetricEvidence(
                                rows.stream().map(EvidenceRow::evidence).toList(), halfLife, lowest),
                        halfLife),
                new Traffic(
                        IntStream.range(0, arms)
                                .mapToObj(arm -> rows.get(arm).counts(served[arm]))
                                .toList(),
                        incurred.evidence(),
                        lastDraw,
                        incurred.watch()),
                notes);
        for (int arm = 0; arm < common.settings().arms(); arm++) {
            for (int metric = 0; metric < common.metrics().size(); metric++) {
                WatchLayout.restore(
                        common, arm, metric, metric == 0 ? rows.get(arm).watch() : further.watch(arm, metric));
            }
        }
        segments = new Segments(common, parts, further.segmentCount(), further::sharedArm);
        learners = new Learners(segments);
    }
}
