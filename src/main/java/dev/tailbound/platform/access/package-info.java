/** Who may call what: API keys, JWTs, and the guard of a service that has neither. */
@NullMarked
package dev.tailbound.platform.access;

import org.jspecify.annotations.NullMarked;
