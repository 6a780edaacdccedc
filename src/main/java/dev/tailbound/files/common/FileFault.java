package dev.tailbound.files.common;

import java.util.List;

/** Why a file cannot be read, in words for the person who saved it. */
public final class FileFault extends RuntimeException {
    private final transient List<String> columns;
    private final transient List<String> suggestions;
    private final boolean isTooLarge;

    public FileFault(String message) {
        this(message, List.of(), List.of(), false);
    }

    private FileFault(String message, List<String> columns, List<String> suggestions, boolean isTooLarge) {
        super(message, null, false, false);
        this.columns = columns;
        this.suggestions = suggestions;
        this.isTooLarge = isTooLarge;
    }

    public static FileFault atLine(long line, String cause) {
        return new FileFault("On line " + line + ", " + cause + ".");
    }

    public static FileFault tooLarge(String what, long limit) {
        String detail = "Unpacked, " + what + " is over the limit of " + (limit >> 20)
                + " MB. Split the file, or save it as CSV without the columns that are not needed.";
        return new FileFault(detail, List.of(), List.of(), true);
    }

    /** Adds a hint before the message and another after it, either of which may be empty. */
    public FileFault withDetails(String before, String after, List<String> columns, List<String> suggestions) {
        return new FileFault((before + " " + getMessage() + " " + after).strip(), columns, suggestions, isTooLarge);
    }

    /** The list is empty if the header was not found. */
    public List<String> columns() {
        return columns;
    }

    public List<String> suggestions() {
        return suggestions;
    }

    public boolean isTooLarge() {
        return isTooLarge;
    }
}
