package dev.tailbound.bandit;

/** A belief about one arm's losses. Immutable, and equal to any other that holds the same belief. */
public interface Posterior {
    /** One plausible distribution of the arm's losses. */
    Distribution draw(Dice dice);
}
