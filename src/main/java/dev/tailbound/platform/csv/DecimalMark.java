package dev.tailbound.platform.csv;

public enum DecimalMark {
    POINT,
    COMMA
}
