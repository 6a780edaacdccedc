/** From a caller's report to the evidence. {@link Settler} has the order in which everything applies. */
@NullMarked
package dev.tailbound.bandit.outcome;

import org.jspecify.annotations.NullMarked;
