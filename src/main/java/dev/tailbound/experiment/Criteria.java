package dev.tailbound.experiment;

import java.util.Map;

/**
 * What goes beyond one loss under one budget. It is stored as JSON.
 *
 * @param timeoutMetrics what a decision that times out gets beside its loss
 */
public record Criteria(Aim aim, Map<String, Double> tauBySegment, Map<String, Double> timeoutMetrics) {
    static final Criteria PLAIN = new Criteria(Aim.PLAIN, Map.of(), Map.of());
}
