/**
 * Arms that slow, or fail, under the traffic that they win. It has no settings, no units and no clock.
 *
 * <p>Each decision notes its arm's load: the calls in flight, which {@link UnansweredCalls} counts. A {@link Curve} files each value
 * under the {@link LoadLevel} of that load. The curve becomes active once higher levels are clearly worse, and the {@link Trend} among calls
 * of the same time agrees, which a drift cannot fake. Until then no curve touches a decision.
 *
 * <p>From the load at which its curve rises, an arm is <em>crowded</em>. {@link LoadEffects} then has it compete with the figures of
 * the {@link CurveFit} in place of a draw, so that traffic spills over before the arm is swamped. Crowded calls teach the curve and
 * not the evidence, so an overload is no incident. The status shows both kinds of call, from {@link LatestCalls}.
 */
@NullMarked
package dev.tailbound.bandit.load;

import org.jspecify.annotations.NullMarked;
