/**
 * Parses the text of one cell as a number, a duration, a time or a column's name, and tests a cell against a condition.
 * An ambiguous cell, such as 1.234 or 01/02/2026, keeps both readings, because only the whole file can decide.
 */
@NullMarked
package dev.tailbound.files.cells;

import org.jspecify.annotations.NullMarked;
