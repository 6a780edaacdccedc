/** Orders the commands of each experiment, and commits them in groups. It knows nothing of what they do. */
@NullMarked
package dev.tailbound.commit;

import org.jspecify.annotations.NullMarked;
