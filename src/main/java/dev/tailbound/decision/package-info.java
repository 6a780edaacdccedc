/** Decisions and losses: each experiment's queue, and the transactions that apply it in order. */
@NullMarked
package dev.tailbound.decision;

import org.jspecify.annotations.NullMarked;
