/**
 * What an arm's losses may be like, given its evidence: {@code T} losses with mean {@code m} and sum of squared deviations
 * {@code S}. Gamma takes a shape and a rate.
 *
 * <p>The empirical model is a Bayesian bootstrap, which weights each centroid by {@code Gamma(count, 1)}. That alone could
 * never forgive an unlucky start, so it adds one optimistic atom (after Baudry et al., arXiv:2012.05754) at the third-lowest
 * loss that the experiment remembers. At the lowest, one wild value would keep every arm in play. An arm that is unlikely
 * to beat the round's best mean is mostly dismissed without its weights, by exact rejection sampling. A busy arm is
 * drawn from only about ten centroids, which the {@code Condenser} makes from its 64.
 *
 * <p>The Gaussian model draws a precision {@code k ~ Gamma((T+1)/2, (2v+S)/2)} and a mean from {@code N(m, 1/(kT))}, where
 * {@code v} is the variance pooled within arms. The paper's has {@code (1+S)/2} and {@code N(m, 1/T)} instead.
 */
@NullMarked
package dev.tailbound.bandit.posterior;

import org.jspecify.annotations.NullMarked;
