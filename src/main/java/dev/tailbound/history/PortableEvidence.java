package dev.tailbound.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.experiment.Aim;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one arm's estimates of one metric rest on, in a form that another experiment can take in. The values and weights
 * are its summary, as it weighs now.
 */
record PortableEvidence(
        String arm,
        String metric,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String segment,
        boolean alone,
        long count,
        double squaredWeight,
        double sumSquares,
        List<Double> values,
        List<Double> weights) {
    /** An arm that is all but forgotten keeps this much, so that its shape survives. */
    private static final double LEAST_WEIGHT = 1e-3;

    private static final double MOST_LOSSES = 1e15;

    static Stream<PortableEvidence> allOf(
            Experiment experiment, Learner learner, @Nullable String segment, boolean alone) {
        List<String> metrics = experiment.aim().metrics();
        return IntStream.range(0, experiment.arms().size())
                .boxed()
                .flatMap(arm -> IntStream.range(0, metrics.size())
                        .filter(metric -> learner.evidence(arm, metric).count() > 0)
                        .mapToObj(metric -> {
                            MetricEvidence metricEvidence = learner.metrics().get(metric);
                            Evidence evidence = metricEvidence.arm(arm);
                            double kept = Math.max(metricEvidence.retained(arm), LEAST_WEIGHT / evidence.weight());
                            Moments moments = evidence.moments().discounted(kept);
                            return new PortableEvidence(
                                    experiment.armName(arm),
                                    metrics.get(metric),
                                    segment,
                                    alone,
                                    moments.count(),
                                    moments.squaredWeight(),
                                    moments.sumSquares(),
                                    Arrays.stream(evidence.summary().means())
                                            .boxed()
                                            .toList(),
                                    Arrays.stream(evidence.summary().weights())
                                            .map(weight -> weight * kept)
                                            .boxed()
                                            .toList());
                        }));
    }

    static PortableEvidence read(Field field) {
        field.object("arm", "metric", "segment", "alone", "count", "squaredWeight", "sumSquares", "values", "weights");
        List<Double> values = field.get("values").items(1, Summary.MAX_CENTROIDS).stream()
                .map(Field::loss)
                .toList();
        List<Double> weights = field.get("weights").items(values.size(), values.size()).stream()
                .map(weight -> weight.number(0, MOST_LOSSES))
                .toList();
        long count = (long) field.get("count").number(1, MOST_LOSSES);
        double total = weights.stream().mapToDouble(Double::doubleValue).sum();
        if (total < LEAST_WEIGHT / 2 || total > 2.0 * count) {
            throw field.get("weights").invalid("must add up to at least " + LEAST_WEIGHT + ", and at most the count");
        }
        return new PortableEvidence(
                SharedFields.armName(field.get("arm")),
                field.get("metric").orElse(Aim.LOSS, name -> name.text(Arm.MAX_NAME_LENGTH)),
                SharedFields.segment(field.get("segment")),
                field.get("alone").orElse(false, Field::bool),
                count,
                field.get("squaredWeight").number(0, MOST_LOSSES),
                field.get("sumSquares").number(0, 1e220),
                values,
                weights);
    }

    Evidence toEvidence() {
        Evidence summary = new Evidence();
        IntStream.range(0, values.size())
                .filter(at -> weights.get(at) > 0)
                .forEach(at -> summary.add(values.get(at), weights.get(at)));
        Moments moments = new Moments(
                count, summary.weight(), squaredWeight, summary.moments().mean(), sumSquares);
        return new Evidence(moments, summary.summary(), 0, 0);
    }
}
