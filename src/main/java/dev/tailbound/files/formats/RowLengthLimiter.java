package dev.tailbound.files.formats;

import dev.tailbound.files.common.FileFault;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Stops a quote that is never closed, or a file with no line ends, from filling the memory with one row. */
final class RowLengthLimiter extends FilterReader {
    private static final int MAX_CHARACTERS = 1 << 20;

    private int characters;
    private long line = 1;

    RowLengthLimiter(Reader in) {
        super(in);
    }

    void startRow(long atLine) {
        characters = 0;
        line = atLine;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        if (characters > MAX_CHARACTERS) {
            throw FileFault.atLine(line, "the row is over a million characters long. Check that every quote is closed");
        }
        int read = super.read(buffer, offset, length);
        characters += Math.max(read, 0);
        return read;
    }
}
