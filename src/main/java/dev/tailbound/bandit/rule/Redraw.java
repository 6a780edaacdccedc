package dev.tailbound.bandit.rule;

/** Takes a round from the arm that won it: these arms, all warm, draw again among themselves. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Redraw(Safeguard safeguard, int[] arms) {}
