/** Reads files of losses as their authors meant them, or says why it cannot. */
@NullMarked
package dev.tailbound.files;

import org.jspecify.annotations.NullMarked;
