package dev.tailbound.files;

import java.util.List;

/**
 * Which column holds what; -1 where none does.
 *
 * @param losses one column, or in the wide layout one for each arm
 * @param metrics by metric, after the loss
 * @param unusedTime one that looks like times, but was not named as such
 */
record Layout(int arm, List<Integer> losses, List<Integer> metrics, int time, int segment, int unusedTime) {
    boolean isWide() {
        return arm < 0;
    }
}
