/** The catalogue: experiments and their arms. */
@NullMarked
package dev.tailbound.experiment;

import org.jspecify.annotations.NullMarked;
