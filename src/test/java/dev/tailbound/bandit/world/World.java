package dev.tailbound.bandit.world;

import java.util.Random;

/** The arms, as they answer calls. */
public interface World {
    Answer answer(Attempt call);

    /** One call to an arm. Rounds count from 0, and {@code now} is in milliseconds. */
    record Attempt(int arm, int round, double now, Caller caller, Random random) {}
}
