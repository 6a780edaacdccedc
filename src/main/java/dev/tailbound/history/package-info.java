/** Importing past losses. */
@NullMarked
package dev.tailbound.history;

import org.jspecify.annotations.NullMarked;
