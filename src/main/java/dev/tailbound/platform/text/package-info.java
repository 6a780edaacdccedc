/** How names are spelled, and how users' text is checked and quoted. */
@NullMarked
package dev.tailbound.platform.text;

import org.jspecify.annotations.NullMarked;
