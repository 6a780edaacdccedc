/** Losses and decisions in and out: the log, and the import of past losses. */
@NullMarked
package dev.tailbound.history;

import org.jspecify.annotations.NullMarked;
