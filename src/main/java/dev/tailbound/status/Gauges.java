package dev.tailbound.status;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.text.WireName;
import io.micrometer.core.instrument.Tags;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The series that a status gives. A name, once released, is part of the interface. */
final class Gauges {
    /** Those that need attention come first, and then the busiest. */
    private static final int ARMS_PER_EXPERIMENT = 10;

    static final String ATTENTION = "tailbound.experiment.attention";

    /** By name. A null value is not known yet, and has no series. */
    static final Map<String, Function<Status, Stream<Point>>> ALL = Map.ofEntries(
            ofExperiment(
                    "feasibility.probability", status -> status.feasibility().probability()),
            ofExperiment("budget", Status::tau),
            ofExperiment(
                    "mean.saved",
                    status -> status.lift() == null ? null : status.lift().meanSaved()),
            ofExperiment("served.risk", status -> status.served().risk()),
            ofExperiment("recent.risk", status -> status.served().recent().risk()),
            ofExperiment("decisions", Status::decisions),
            ofExperiment("losses", Status::losses),
            ofExperiment("timed.out", Status::timedOut),
            ofExperiment("cancelled", Status::cancelled),
            Map.entry(ATTENTION, Gauges::attention),
            ofArm("share", ArmStatus::recentShare),
            ofArm("mean", ArmStatus::mean),
            ofArm("risk", ArmStatus::risk),
            ofArm("pending", ArmStatus::pending),
            ofArm("failure.rate", ArmStatus::failureRate),
            ofArm("p95", arm -> arm.percentiles().p95()),
            ofArm("in.flight", ArmStatus::inFlight),
            Map.entry("tailbound.arm.health", Gauges::health));

    record Point(Tags tags, @Nullable Number value) {}

    private Gauges() {}

    /** Without the codes that it has none of. */
    static Stream<Point> needs(String key, List<Attention> found) {
        return found.stream().map(Attention::code).distinct().map(code -> count(key, code, found));
    }

    private static Map.Entry<String, Function<Status, Stream<Point>>> ofExperiment(
            String name, Function<Status, @Nullable Number> value) {
        return Map.entry(
                "tailbound.experiment." + name, status -> Stream.of(new Point(tags(status), value.apply(status))));
    }

    private static Map.Entry<String, Function<Status, Stream<Point>>> ofArm(
            String name, Function<ArmStatus, @Nullable Number> value) {
        return Map.entry(
                "tailbound.arm." + name,
                status -> arms(status).map(arm -> new Point(tags(status).and("arm", arm.key()), value.apply(arm))));
    }

    private static Stream<Point> attention(Status status) {
        return Stream.of(Attention.Code.values()).map(code -> count(status.key(), code, status.attention()));
    }

    private static Point count(String key, Attention.Code code, List<Attention> found) {
        return new Point(
                Tags.of("experiment", key, "code", WireName.of(code)),
                found.stream().filter(each -> each.code() == code).count());
    }

    private static Stream<Point> health(Status status) {
        return arms(status)
                .filter(arm -> arm.health() != null)
                .map(arm -> new Point(
                        tags(status).and("arm", arm.key(), "health", WireName.of(requireNonNull(arm.health()))), 1));
    }

    private static Stream<ArmStatus> arms(Status status) {
        Set<String> named = status.attention().stream()
                .map(Attention::arm)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        return status.arms().stream()
                .filter(ArmStatus::active)
                .sorted(Comparator.comparing((ArmStatus arm) -> !named.contains(arm.key()))
                        .thenComparing(arm -> !arm.key().equals(status.recommendedArm()))
                        .thenComparing(arm -> -arm.decisions()))
                .limit(ARMS_PER_EXPERIMENT);
    }

    private static Tags tags(Status status) {
        return Tags.of("experiment", status.key());
    }
}
