/**
 * Turns the bytes of a {@link Source} into a {@link Table}: a header, and rows of text. {@link Formats} tells CSV,
 * JSON, aligned text and workbooks apart by their content. Rows are streamed, so no file has to fit in memory.
 */
@NullMarked
package dev.tailbound.files.formats;

import org.jspecify.annotations.NullMarked;
