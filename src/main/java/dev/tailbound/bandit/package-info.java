/** The mathematics of CVaR Thompson sampling: no Spring, no SQL, no clock. */
@NullMarked
package dev.tailbound.bandit;

import org.jspecify.annotations.NullMarked;
