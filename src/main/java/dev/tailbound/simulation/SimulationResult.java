package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.platform.text.WireName;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A finished simulation, with the settings that would repeat it. */
record SimulationResult(
        double alpha,
        double tau,
        RiskMeasure riskMeasure,
        int horizon,
        int runs,
        int feedbackDelay,
        BigInteger seed,
        boolean safeguards,
        InstanceView instance,
        @Nullable Bounds bounds,
        List<PolicyResult> results,
        @Nullable Double callsPerSecond,
        List<SegmentView> segments,
        List<BalancerResult> balancers) {
    record SegmentView(String key, double share, InstanceView instance) {}

    record BalancerResult(String balancer, List<Double> traffic, PolicyResult.Served served) {}

    record InstanceView(boolean feasible, String optimalArm, List<ArmView> arms) {}

    record ArmView(
            String key,
            double mean,
            double risk,
            @JsonProperty("class") ArmClass armClass,
            Map<String, Profile> metrics) {}

    SimulationResult withBalancer(BalancerResult balancer) {
        return new SimulationResult(
                alpha,
                tau,
                riskMeasure,
                horizon,
                runs,
                feedbackDelay,
                seed,
                safeguards,
                instance,
                bounds,
                results,
                callsPerSecond,
                segments,
                List.of(balancer));
    }

    private static InstanceView viewOf(World world) {
        Scenario scenario = world.scenario();
        Instance instance = world.instance();
        List<ArmView> arms = Arrays.stream(world.arms())
                .mapToObj(arm -> new ArmView(
                        scenario.arms().get(arm).key(),
                        world.profiles(arm).get(0).mean(),
                        world.profiles(arm).get(0).risk(),
                        requireNonNull(instance.classOf(arm)),
                        scenario.aimOrPlain().named(world.profiles(arm))))
                .toList();
        return new InstanceView(
                instance.isFeasible(), arms.get(instance.optimalArm()).key(), arms);
    }

    static SimulationResult of(World world, List<Callers> callers, List<PolicyResult> results) {
        Scenario scenario = world.scenario();
        return new SimulationResult(
                scenario.alpha(),
                scenario.tau(),
                scenario.measure().kind(),
                scenario.horizon(),
                scenario.runs(),
                scenario.feedbackDelay(),
                scenario.seed(),
                Boolean.TRUE.equals(scenario.safeguards()),
                viewOf(world),
                Bounds.of(world),
                results.stream()
                        .filter(result -> result.policy() != SimulatedPolicy.LEAST_CONNECTIONS)
                        .toList(),
                scenario.conditionsOrNone().callsPerSecond(),
                callers.stream()
                        .filter(each -> each.segment() != null)
                        .map(each ->
                                new SegmentView(requireNonNull(each.segment()), each.share(), viewOf(each.world())))
                        .toList(),
                results.stream()
                        .filter(result -> result.policy() == SimulatedPolicy.LEAST_CONNECTIONS)
                        .map(result ->
                                new BalancerResult(WireName.of(result.policy()), result.traffic(), result.served()))
                        .toList());
    }
}
