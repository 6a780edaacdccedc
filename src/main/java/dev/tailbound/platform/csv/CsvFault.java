package dev.tailbound.platform.csv;

/** Why a file cannot be read, in words for the person who saved it. */
public final class CsvFault extends RuntimeException {
    CsvFault(String message) {
        super(message, null, false, false);
    }

    public static CsvFault atLine(long line, String cause) {
        return new CsvFault("On line " + line + ", " + cause + ".");
    }
}
