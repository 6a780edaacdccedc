/** From a caller's request to an arm. {@link Chooser} has the order in which everything applies. */
@NullMarked
package dev.tailbound.bandit.choice;

import org.jspecify.annotations.NullMarked;
