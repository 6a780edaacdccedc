/**
 * Finds which column holds what. {@link LayoutSearch} builds the {@link Layout} from a sample of the rows and from the
 * options, which {@link ToolChoice} completes for a known tool. {@link RowCheck}, {@link ConditionCheck} and
 * {@link UnusedColumns} then look at every row for signs that the layout misreads the file.
 */
@NullMarked
package dev.tailbound.files.layout;

import org.jspecify.annotations.NullMarked;
