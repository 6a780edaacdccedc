/**
 * What stands around the rule when arms break, hang and heal. It counts in rounds and losses, never in time.
 *
 * <p>Each metric of each arm has a {@link Watch}, of three parts. The {@link RecentValues} is its latest losses in order. After
 * every loss, the {@link ChangeDetector} looks there for a {@link ChangePoint}: a point from which losses cross a line more
 * often, or less. If that alters the decision, the {@link IncidentMonitor} declares an {@link Incident} and restarts the arm's
 * evidence from that point. Nothing else marks an arm as down or back, and the {@link OutageHistory} remembers it. The {@link
 * Backlog} counts unanswered decisions, since an arm that hangs sends no loss to look at.
 *
 * <p>Two things act on the watches. {@link Probes} give a round to an arm that the draw has given up on: rarely by a
 * schedule, and at once when its latest losses hint at a change. {@link RedrawRules} take a round from the draw's winner when
 * too many of its calls are unanswered, or when exploring it would break the budget.
 *
 * <p>The lines are {@code tau}, and halfway to the mean of the best other arm; the threshold is that of Besson et al.
 * (arXiv:1902.01575). Probes together use at most half the distance between the leader's risk and {@code tau}. A fallen arm's
 * next probe comes after a quarter of the time that it has been down. Limits on unanswered calls widen with the share of
 * calls that callers never report.
 */
@NullMarked
package dev.tailbound.bandit.safeguard;

import org.jspecify.annotations.NullMarked;
