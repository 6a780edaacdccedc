package dev.tailbound.state.layout;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Names one of a learner's stored rows.
 *
 * @param segment null for a row of the evidence table, whose part is its arm
 */
public record RowKey(@Nullable String segment, int part) {
    public static RowKey read(ByteBuffer stored) {
        return new RowKey(Bytes.getFlag(stored) ? Bytes.getText(stored) : null, stored.getInt());
    }

    public void write(ByteBuffer stored) {
        Bytes.putFlag(stored, segment != null);
        if (segment != null) {
            Bytes.putText(stored, segment);
        }
        stored.putInt(part);
    }
}
