package dev.tailbound.files.formats;

import java.io.IOException;
import java.util.function.Predicate;

/** A file in one of the formats, as a header and the rows below it. It can be scanned any number of times. */
public interface Table {
    Row header();

    /** Gives each row below the header until the sink returns false. */
    void scan(Predicate<Row> sink) throws IOException;

    /** That of delimited text. The other formats have a comma, under which a point marks the decimals. */
    default char delimiter() {
        return ',';
    }

    /** Whether a row with too few or too many cells may have had them shifted. */
    default boolean isDelimited() {
        return false;
    }
}
