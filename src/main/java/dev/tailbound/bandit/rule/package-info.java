/** From one draw for each arm to a choice. */
@NullMarked
package dev.tailbound.bandit.rule;

import org.jspecify.annotations.NullMarked;
