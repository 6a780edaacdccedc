package dev.tailbound.state.layout;

import dev.tailbound.bandit.evidence.Stored;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Names one of a learner's stored rows.
 *
 * @param segment null for a row of the evidence table, whose part is its arm
 */
public record RowKey(@Nullable String segment, int part) {
    public static RowKey read(ByteBuffer stored) {
        return new RowKey(Stored.getFlag(stored) ? Stored.getText(stored) : null, stored.getInt());
    }

    public void write(ByteBuffer stored) {
        Stored.putFlag(stored, segment != null);
        if (segment != null) {
            Stored.putText(stored, segment);
        }
        stored.putInt(part);
    }
}
