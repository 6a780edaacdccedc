package dev.tailbound.experiment;

import java.time.Duration;

/** A decision with no loss after this long gets this loss. */
public record LossTimeout(Duration after, double loss) {}
