/** The command that plays a file of losses against a running service, over HTTP. */
@NullMarked
package dev.tailbound.replay;

import org.jspecify.annotations.NullMarked;
