/** What stands around the rule when arms break, hang and heal. It counts in rounds and losses, never in time. */
@NullMarked
package dev.tailbound.bandit.safeguard;

import org.jspecify.annotations.NullMarked;
