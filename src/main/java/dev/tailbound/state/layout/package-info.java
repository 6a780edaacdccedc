/**
 * The learner as bytes. Released versions have stored these layouts, so a field in them may never move, change its type or be dropped.
 * Numbers are big-endian, and lists have their length first. New state goes into a note, which {@link NoteLayout} stores by name.
 *
 * <p>The state is cut into rows, so that a commit writes only those that it has changed. {@link CommonLayout} has the rows of the
 * common learner, and {@link SegmentLayout} those of a segment. A {@link Delta} is what a patch holds of a row.
 */
@NullMarked
package dev.tailbound.state.layout;

import org.jspecify.annotations.NullMarked;
