/** Reads files of losses as their authors meant them, or says why it cannot. */
@NullMarked
package dev.tailbound.platform.files;

import org.jspecify.annotations.NullMarked;
