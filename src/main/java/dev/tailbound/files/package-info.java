/**
 * Reads a user's file of losses as its author meant it, or says why it cannot.
 *
 * <p>{@link Uploads} saves a request's body in a temporary file, which the caller passes to {@link LossFile#open} with
 * the user's options. The package {@code formats} turns the bytes into a table, and {@code layout} finds the columns
 * of the arm and the loss. The {@link FirstPass} then goes through every row, to count the arms and to learn how the
 * file writes numbers and times. Last, {@link LossFile#read} goes through the rows again, and gives the caller a
 * {@link LossRow} for each call. The options, the warnings and the exception for a refused file are in {@code common}.
 */
@NullMarked
package dev.tailbound.files;

import org.jspecify.annotations.NullMarked;
