/** The changes that the safeguards have noticed: stored, counted, logged and listed. */
@NullMarked
package dev.tailbound.incident;

import org.jspecify.annotations.NullMarked;
