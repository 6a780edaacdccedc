/**
 * What passes between the user and every step of reading a file. The user gives {@link Options}, and gets back
 * {@link Warnings}, or a {@link FileFault} if the file is refused.
 */
@NullMarked
package dev.tailbound.files.common;

import org.jspecify.annotations.NullMarked;
