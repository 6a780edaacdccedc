package dev.tailbound.decision;

import org.jspecify.annotations.Nullable;

/** All losses actually incurred. */
public record Served(@Nullable Double mean, @Nullable Double risk) {}
