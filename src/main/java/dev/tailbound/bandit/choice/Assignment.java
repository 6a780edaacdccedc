package dev.tailbound.bandit.choice;

/** A sticky subject's own arm. */
public record Assignment(int arm) {}
