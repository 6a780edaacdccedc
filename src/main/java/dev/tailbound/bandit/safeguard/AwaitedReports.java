package dev.tailbound.bandit.safeguard;

/** One arm's reports that are still to come. */
public interface AwaitedReports {
    /** How many belong to decisions in these rounds. */
    double between(long firstRound, long lastRound);
}
