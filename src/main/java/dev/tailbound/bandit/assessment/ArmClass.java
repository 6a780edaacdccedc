package dev.tailbound.bandit.assessment;

/** An arm's place in its instance, as in section 2 of the paper. */
public enum ArmClass {
    /** The lowest mean within budget; or, when no arm is within budget, the lowest risk. */
    OPTIMAL,
    SUBOPTIMAL,
    INFEASIBLE,
    /** Over budget, and cheaper than the optimal arm. */
    DECEIVER
}
