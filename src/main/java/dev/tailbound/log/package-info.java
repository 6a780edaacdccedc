/** The stored decisions: their ids, their table, reading and exporting them, and dropping old ones. */
@NullMarked
package dev.tailbound.log;

import org.jspecify.annotations.NullMarked;
