package dev.tailbound.bandit;

public record Choice(int arm, Reason reason) {}
