/**
 * How the learner notices that an arm has broken or healed. It counts in rounds and losses, never in time.
 *
 * <p>{@link Watches} keeps the {@link RecentValues} of each metric of each arm, in the order of their decisions. After every value,
 * the {@link ChangeDetector} runs a {@link ChangeSearch} there, for a stretch in which values cross a line more often, or less often.
 * If that alters the decision, it is an {@link Incident}. The arm's evidence then restarts from that stretch, and its {@link
 * OutageHistory} says that it is down, or back.
 *
 * <p>{@link RestrictedCalls} notices something that only looks like a change: calls of another kind, which only this arm can take.
 */
@NullMarked
package dev.tailbound.bandit.safeguard;

import org.jspecify.annotations.NullMarked;
