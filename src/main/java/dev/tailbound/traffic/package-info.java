/** What callers met over time, worked out from the decision log when it is asked for. */
@NullMarked
package dev.tailbound.traffic;

import org.jspecify.annotations.NullMarked;
