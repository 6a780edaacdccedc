/**
 * Kinds of caller that may be served best by different arms. Each {@link Segment} has a learner of its own beside the common one.
 *
 * <p>A segment starts shared: it decides from the common evidence, and adds to it. {@link SegmentComparison} tallies where its losses
 * rank among everyone's. Once they clearly differ, the segment goes alone, and its own learner decides.
 *
 * <p>One segment's outage must not take an arm from all, and an outage for all must not be found by each segment in turn. So a
 * {@link SpikeTracker} holds a shared segment's unusually bad calls back from the common evidence. A streak of them in one segment
 * sets that segment apart. A run of them across segments takes the arm down for all. The rest are added a little later,
 * unless the evidence restarts first.
 */
@NullMarked
package dev.tailbound.bandit.segment;

import org.jspecify.annotations.NullMarked;
