/** The entry point. Packages go by feature and depend only downward. */
@NullMarked
package dev.tailbound;

import org.jspecify.annotations.NullMarked;
