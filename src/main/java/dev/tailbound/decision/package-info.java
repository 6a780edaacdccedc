/** Making decisions, and settling them by a loss or a timeout. */
@NullMarked
package dev.tailbound.decision;

import org.jspecify.annotations.NullMarked;
