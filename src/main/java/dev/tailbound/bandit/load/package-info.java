/**
 * Arms that slow, or fail, under the traffic that they win. It has no settings, no units and no clock.
 *
 * <p>Each decision notes its arm's load: the calls in flight, which {@link UnansweredCalls} counts. A {@link Curve} files each value
 * under the {@link LoadLevel} of that load. The curve becomes active once higher levels are worse, and until then it
 * touches no decision.
 *
 * <p>The {@link CurveFit} finds the shape and the capacity that explain the levels. From the load at which it rises, an arm is
 * <em>crowded</em>. {@link LoadEffects} then has the arm compete at the cost of its next call in place of a draw, so that traffic
 * spills over before the arm is swamped. Crowded calls teach the curve and not the evidence, so an overload is no incident. The
 * status shows both kinds of call, from {@link LatestCalls}.
 */
@NullMarked
package dev.tailbound.bandit.load;

import org.jspecify.annotations.NullMarked;
