/** Distributions of losses, the measures of their risk, and the budget on it. */
@NullMarked
package dev.tailbound.bandit.risk;

import org.jspecify.annotations.NullMarked;
