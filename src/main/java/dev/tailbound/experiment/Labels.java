package dev.tailbound.experiment;

import org.jspecify.annotations.Nullable;

/** For people only; they change nothing. */
public record Labels(@Nullable String unit, @Nullable String description) {}
