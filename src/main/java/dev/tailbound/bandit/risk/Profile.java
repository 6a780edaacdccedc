package dev.tailbound.bandit.risk;

/** The two numbers by which arms are compared. */
public record Profile(double mean, double risk) {}
