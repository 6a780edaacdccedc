/** Changes to the evidence that belong to no decision: imports, observations and resets. */
@NullMarked
package dev.tailbound.history;

import org.jspecify.annotations.NullMarked;
