/**
 * An experiment's learner in PostgreSQL.
 *
 * <p>The learner is stored as rows of several kilobytes, of which a loss changes a few hundred bytes. So while an experiment
 * is busy, a commit appends only the {@link dev.tailbound.state.layout.Delta}s of the rows to its patches. The stored state is the
 * rows with the patches applied, exactly, and another replica catches up by reading the patches that it lacks.
 *
 * <p>To fold is to write the rows whole and start again with no patches. A commit folds when the slots run out or a row is
 * new. {@link dev.tailbound.state.Folding} does once the experiment is quiet, or a replica that knows no patches needs it.
 *
 * <p>A row that is not there would read as an arm that has learned nothing. So the experiment's row says how many patches and
 * counts there must be, and a load that finds fewer fails. {@link dev.tailbound.state.LearnerReplacement} is then the way back.
 */
@NullMarked
package dev.tailbound.state;

import org.jspecify.annotations.NullMarked;
