package dev.tailbound.bandit.assessment;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Standings;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Arms that cannot be told apart yet. */
public final class Ties {
    /** In standard errors. A bandit stops sampling an unlucky arm, which makes chance gaps look larger. */
    private static final double CLEAR_GAP = 3;

    private Ties() {}

    /** The other active arms within budget whose minimised mean is not clearly above this one's. */
    public static IntStream with(int arm, Standings standings) {
        Goal goal = standings.goal();
        MetricEvidence ofMinimized = standings.evidence(goal.minimized());
        IntPredicate competes = each -> standings.isWithinBudget(each) && standings.of(each, goal.minimized()) != null;
        return Arrays.stream(standings.activeArms())
                .filter(other -> other != arm && competes.test(arm) && competes.test(other))
                .filter(other -> {
                    double variance = ofMinimized.arm(arm).fitted().variance();
                    // A few losses can lie close together by chance.
                    double otherVariance = Math.max(
                            ofMinimized.arm(other).fitted().variance(),
                            standings.hasShownItsTail(other) ? 0 : variance);
                    double error = Math.sqrt(variance / Math.max(1, ofMinimized.rememberedLosses(arm))
                            + otherVariance / Math.max(1, ofMinimized.rememberedLosses(other)));
                    return ofMinimized.arm(other).moments().mean()
                                    - ofMinimized.arm(arm).moments().mean()
                            <= CLEAR_GAP * error;
                });
    }
}
