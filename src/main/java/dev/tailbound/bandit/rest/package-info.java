/**
 * Arms whose calls end without a loss to learn from. Their evidence stays as good as it was, so the draw alone would go on
 * choosing them.
 *
 * <p>{@link Refusals} notices an arm that keeps turning calls away, and {@link Cancellations} one whose decisions go unused.
 * Each follows a {@link UnansweredRun} of such calls, and then gives the arm a {@link Backoff}: it rests, gets one call, and rests
 * longer, until a call is answered.
 */
@NullMarked
package dev.tailbound.bandit.rest;

import org.jspecify.annotations.NullMarked;
