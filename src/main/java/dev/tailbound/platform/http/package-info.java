/** Reading requests strictly and within limits, and answering every failure as an RFC 9457 problem. */
@NullMarked
package dev.tailbound.platform.http;

import org.jspecify.annotations.NullMarked;
