/** What an experiment has learned, for dashboards and alerts. Nothing here takes a lock. */
@NullMarked
package dev.tailbound.status;

import org.jspecify.annotations.NullMarked;
