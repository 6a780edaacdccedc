package dev.tailbound.files.formats;

import java.io.IOException;
import java.util.function.Predicate;

/** A file in one of the formats, as a header and the rows below it. It can be scanned any number of times. */
public interface Table {
    Row header();

    /** Passes each row below the header to the sink, until the sink returns false. */
    void scan(Predicate<Row> sink) throws IOException;

    /** Formats without a delimiter return a comma, because a comma implies a decimal point. */
    default char delimiter() {
        return ',';
    }

    /** Whether a stray delimiter can shift a row's cells into the wrong columns. */
    default boolean isDelimited() {
        return false;
    }
}
