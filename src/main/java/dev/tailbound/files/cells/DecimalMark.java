package dev.tailbound.files.cells;

public enum DecimalMark {
    POINT,
    COMMA
}
