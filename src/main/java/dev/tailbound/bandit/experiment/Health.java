package dev.tailbound.bandit.experiment;

public enum Health {
    /** It has too few losses to have shown its tail. */
    LEARNING,
    STEADY,
    /** It changed for the worse, and has not come back. */
    DOWN,
    /** It was down, and its latest losses look better. */
    RECOVERING,
    /** Its losses have stopped coming. */
    SILENT,
    /** It keeps turning calls away. */
    REFUSING,
    /** Callers cancel or abandon its decisions, but not those of other arms. */
    UNUSED
}
