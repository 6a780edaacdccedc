package dev.tailbound.files;

public enum DecimalMark {
    POINT,
    COMMA
}
