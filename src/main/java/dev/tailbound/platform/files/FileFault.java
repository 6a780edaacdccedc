package dev.tailbound.platform.files;

/** Why a file cannot be read, in words for the person who saved it. */
public final class FileFault extends RuntimeException {
    FileFault(String message) {
        super(message, null, false, false);
    }

    public static FileFault atLine(long line, String cause) {
        return new FileFault("On line " + line + ", " + cause + ".");
    }
}
