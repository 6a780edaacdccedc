package dev.tailbound.bandit.assessment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InstanceTest {
    @Test
    void aFeasibleInstanceHasFourClassesAndTwoRegrets() {
        Instance instance = instance(10);

        assertThat(IntStream.range(0, 4).mapToObj(instance::classOf))
                .containsExactly(ArmClass.DECEIVER, ArmClass.OPTIMAL, ArmClass.SUBOPTIMAL, ArmClass.INFEASIBLE);
        assertThat(instance.regret(new long[] {1, 10, 100, 1000})).isEqualTo(new Regret(300.0, 1002.0, null));
    }

    @Test
    void anInfeasibleInstanceHasOnlyTheRiskRegret() {
        Instance instance = instance(5);

        assertThat(instance.optimalArm()).isEqualTo(2);
        assertThat(instance.regret(new long[] {1, 10, 100, 1000})).isEqualTo(new Regret(null, null, 6 + 40 + 5000.0));
    }

    private static Instance instance(double tau) {
        List<Profile> arms = List.of(new Profile(1, 12), new Profile(2, 10), new Profile(5, 6), new Profile(7, 11));
        return Instance.of(arms::get, new int[] {0, 1, 2, 3}, Budget.cvar(0.95, tau));
    }

    /** Latency within 10, then errors within 2; the cost is minimised. */
    @Test
    void withSeveralBudgetsTheyCountInOrder() {
        List<List<Integer>> arms = List.of(List.of(12, 0, 1), List.of(9, 5, 2), List.of(9, 1, 6), List.of(3, 1, 8));
        IntFunction<Profile[]> profiles = arm ->
                arms.get(arm).stream().map(value -> new Profile(value, value)).toArray(Profile[]::new);
        DoubleFunction<Instance> withErrors = tau -> Instance.of(
                profiles,
                new int[] {0, 1, 2, 3},
                new Goal(
                        List.of(Budget.cvar(0.95, 10), Budget.cvar(0, tau), Budget.cvar(0, Double.POSITIVE_INFINITY)),
                        2,
                        -1));
        long[] served = {1, 10, 100, 1000};

        assertThat(IntStream.range(0, 4).mapToObj(withErrors.apply(2)::classOf))
                .containsExactly(ArmClass.DECEIVER, ArmClass.DECEIVER, ArmClass.OPTIMAL, ArmClass.SUBOPTIMAL);
        assertThat(withErrors.apply(2).regret(served)).isEqualTo(new Regret(2000.0, 2 + 30.0, null));
        assertThat(withErrors.apply(0.5).regret(served)).isEqualTo(new Regret(null, null, 2 + 40.0));
    }
}
