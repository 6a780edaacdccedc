/** What is kept of the losses, in bounded space, and how it is forgotten. */
@NullMarked
package dev.tailbound.bandit.evidence;

import org.jspecify.annotations.NullMarked;
