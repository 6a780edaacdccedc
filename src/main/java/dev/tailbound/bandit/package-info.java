/** The learner. Like the packages below it, it knows no Spring, no SQL and no clock. */
@NullMarked
package dev.tailbound.bandit;

import org.jspecify.annotations.NullMarked;
