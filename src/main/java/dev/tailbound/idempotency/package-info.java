/** Lets a command take effect once, however often it is sent. */
@NullMarked
package dev.tailbound.idempotency;

import org.jspecify.annotations.NullMarked;
