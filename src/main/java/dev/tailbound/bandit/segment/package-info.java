/**
 * Kinds of caller that may meet different arms. Each {@link Segment} has a learner of its own beside the common one, and
 * an {@link CallerView} is the pair as one caller meets it.
 *
 * <p>A segment starts shared: it decides from the common evidence, and adds to it. {@link SegmentComparison} tallies where its
 * losses rank among everyone's. Once they clearly differ, the segment goes alone, and its own learner decides.
 *
 * <p>A {@link OutcomeFilter} first keeps out what is not comparable: a call that met a crowd, or that only its arm could take.
 *
 * <p>One segment's outage must not take an arm from all, and an outage for all must not be found by each in turn. So
 * {@link SharedEvidence} holds back a call that has a {@link SpikeKind} among the arm's {@link SpikeTracker}. A streak of them in one
 * segment sets that segment apart, a run across segments takes the arm down for all, and the rest are let through.
 *
 * <p>{@link SegmentCache} keeps some in memory, and the others lie on a {@link SegmentStore} as {@link SegmentParts}.
 */
@NullMarked
package dev.tailbound.bandit.segment;

import org.jspecify.annotations.NullMarked;
