/** Kinds of caller that share one learner until their losses show that they differ. */
@NullMarked
package dev.tailbound.bandit.segment;

import org.jspecify.annotations.NullMarked;
