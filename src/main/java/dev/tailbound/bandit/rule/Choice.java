package dev.tailbound.bandit.rule;

public record Choice(int arm, Reason reason) {}
