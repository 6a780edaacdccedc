/** Checkpoints of an experiment, evenly spaced by round. */
@NullMarked
package dev.tailbound.timeline;

import org.jspecify.annotations.NullMarked;
