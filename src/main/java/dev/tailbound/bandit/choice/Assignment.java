package dev.tailbound.bandit.choice;

import org.jspecify.annotations.Nullable;

/** A sticky subject's own arm, and the arm that it stays on while its own does not work. */
public record Assignment(int arm, @Nullable Integer standIn) {}
