/** What the posteriors say: estimates, probabilities, classes and regrets. */
@NullMarked
package dev.tailbound.bandit.assessment;

import org.jspecify.annotations.NullMarked;
