/**
 * Finds which column holds what. {@link LayoutSearch} builds the {@link Layout} from the options, which a {@link KnownTool}
 * may complete, and from a sample of the rows. {@link RowCheck}, {@link ConditionCheck} and {@link UnusedColumns} then
 * look at every row for signs that the layout misreads the file.
 */
@NullMarked
package dev.tailbound.files.layout;

import org.jspecify.annotations.NullMarked;
