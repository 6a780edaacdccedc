/** Starting PostgreSQL, and running transactions on it within time limits. */
@NullMarked
package dev.tailbound.platform.database;

import org.jspecify.annotations.NullMarked;
