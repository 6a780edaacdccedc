package dev.tailbound.platform.files;

public enum DecimalMark {
    POINT,
    COMMA
}
