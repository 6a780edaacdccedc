/** Tables of arms and losses, as people and spreadsheets really save them. */
@NullMarked
package dev.tailbound.platform.csv;

import org.jspecify.annotations.NullMarked;
