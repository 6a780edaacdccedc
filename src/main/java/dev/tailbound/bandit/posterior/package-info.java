/** Beliefs about an arm's losses, and draws from them. */
@NullMarked
package dev.tailbound.bandit.posterior;

import org.jspecify.annotations.NullMarked;
