/** Trying a budget before going live: stored jobs that run the live policies, and the paper's baselines, on known arms. */
@NullMarked
package dev.tailbound.simulation;

import org.jspecify.annotations.NullMarked;
