/**
 * Arms that slow, or fail, under the traffic that they win. It has no settings, no units and no clock.
 *
 * <p>Each decision notes its arm's load: the calls that are {@link InFlight}. A {@link Curve} files each value under
 * the {@link LoadLevel} of that load. It is shown once higher levels are clearly worse, and the {@link Trend} among calls
 * of the same time agrees, which a drift cannot fake. Until then nothing here touches a decision.
 *
 * <p>From the load at which its curve rises, an arm is crowded. {@link Loads} then has it compete with the curve's
 * {@link CurveFit} in place of a draw, so the traffic spills over before the arm is swamped. Crowded calls teach the curve
 * and not the evidence, so an overload is no incident. The status shows both kinds, from {@link LatestCalls}.
 */
@NullMarked
package dev.tailbound.bandit.load;

import org.jspecify.annotations.NullMarked;
