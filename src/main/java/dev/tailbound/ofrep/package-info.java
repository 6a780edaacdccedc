/** The OpenFeature Remote Evaluation Protocol: each experiment is a string flag whose value is an arm. */
@NullMarked
package dev.tailbound.ofrep;

import org.jspecify.annotations.NullMarked;
