/** What the operator reads when the service starts, or cannot. */
@NullMarked
package dev.tailbound.platform.startup;

import org.jspecify.annotations.NullMarked;
