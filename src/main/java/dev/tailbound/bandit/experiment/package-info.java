/** One experiment's {@link Learners} together, and the {@link CallerView} through which one caller meets them. */
@NullMarked
package dev.tailbound.bandit.experiment;

import org.jspecify.annotations.NullMarked;
