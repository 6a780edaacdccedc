/** Asks Tailbound which arm to use and reports how it went. Start at {@link Tailbound}. */
@NullMarked
package dev.tailbound.client;

import org.jspecify.annotations.NullMarked;
