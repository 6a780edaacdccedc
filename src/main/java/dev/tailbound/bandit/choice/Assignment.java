package dev.tailbound.bandit.choice;

import org.jspecify.annotations.Nullable;

/** A sticky subject's own arm, and the one that it stays on while that is out of order. */
public record Assignment(int arm, @Nullable Integer standIn) {}
