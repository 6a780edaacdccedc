/** An experiment's learner in PostgreSQL. */
@NullMarked
package dev.tailbound.state;

import org.jspecify.annotations.NullMarked;
