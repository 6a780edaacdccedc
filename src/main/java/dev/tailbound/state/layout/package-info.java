/** The learner as bytes. */
@NullMarked
package dev.tailbound.state.layout;

import org.jspecify.annotations.NullMarked;
