/** What was served, and how its losses came back. */
@NullMarked
package dev.tailbound.bandit.traffic;

import org.jspecify.annotations.NullMarked;
