package dev.tailbound.bandit;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Stored;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stored form of an arm's evidence and watches, from some metric on. */
public final class MetricParts {
    private final Evidence[][] evidence;
    private final byte[][] @Nullable [] watches;

    /** Holds nothing until {@link #read} is called. */
    public MetricParts(int metrics, int arms) {
        evidence = new Evidence[metrics][arms];
        watches = new byte[metrics][arms][];
        Stream.of(evidence).forEach(byArm -> Arrays.setAll(byArm, arm -> new Evidence()));
    }

    public static void write(Learner learner, int arm, int firstMetric, ByteBuffer stored) {
        for (int metric = firstMetric; metric < learner.metrics().size(); metric++) {
            learner.metrics().get(metric).arm(arm).write(stored);
            Stored.putBytes(stored, WatchLayout.write(learner, arm, metric));
        }
    }

    public void read(int arm, int firstMetric, ByteBuffer stored) {
        for (int metric = firstMetric; metric < evidence.length; metric++) {
            evidence[metric][arm] = Evidence.read(stored);
            watches[metric][arm] = Stored.getBytes(stored);
        }
    }

    public byte @Nullable [] watch(int arm, int metric) {
        return watches[metric][arm];
    }

    /** The buffer has each of these metrics' lowest values, and is null if none were stored. */
    public List<MetricEvidence> evidence(int firstMetric, double halfLife, @Nullable ByteBuffer lowest) {
        List<MetricEvidence> all = new ArrayList<>();
        for (int metric = firstMetric; metric < evidence.length; metric++) {
            all.add(new MetricEvidence(
                    List.of(evidence[metric]), halfLife, lowest == null ? new double[0] : Stored.getDoubles(lowest)));
        }
        return all;
    }
}
