/**
 * What people set about the traffic, as opposed to what is learned. It holds with or without safeguards.
 *
 * <p>An arm may have a {@link Limit}, and {@link Quotas} counts what each has used. A {@link Baseline} sends some rounds
 * by fixed weights, and {@link Lift} compares those with the rest. Time comes from the caller, in milliseconds.
 */
@NullMarked
package dev.tailbound.bandit.routing;

import org.jspecify.annotations.NullMarked;
