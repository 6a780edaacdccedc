package dev.tailbound.state.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DeltaTest {
    private static byte[] between(byte[] before, byte[] after) {
        return Bytes.of(16, out -> Delta.write(before, after, out));
    }

    /** Few different bytes make many runs by chance. */
    @Property(seed = "1", tries = 2000)
    void anyEditsAreReproduced(@ForAll long seed, @ForAll @IntRange(min = 1, max = 256) int alphabet) {
        Random random = new Random(seed);
        List<Byte> edited = new ArrayList<>(random.ints(random.nextInt(600), 0, alphabet)
                .mapToObj(each -> (byte) each)
                .toList());
        byte[] before = bytes(edited);
        for (int edits = random.nextInt(8); edits > 0; edits--) {
            int at = random.nextInt(edited.size() + 1);
            edited.subList(at, Math.min(edited.size(), at + random.nextInt(70))).clear();
            edited.addAll(
                    at,
                    random.ints(random.nextInt(70), 0, alphabet)
                            .mapToObj(each -> (byte) each)
                            .toList());
        }
        ByteBuffer delta = ByteBuffer.wrap(between(before, bytes(edited)));
        assertThat(Delta.apply(before, delta)).isEqualTo(bytes(edited));
        assertThat(delta.hasRemaining()).isFalse();
    }

    @Test
    void anInsertedNumberCostsLittleAndTheWrongRowIsNoticed() {
        byte[] before = new byte[4000];
        new Random(1).nextBytes(before);
        byte[] after = ByteBuffer.allocate(4008)
                .put(before, 0, 1000)
                .putDouble(1.5)
                .put(before, 1000, 3000)
                .array();
        byte[] delta = between(before, after);
        assertThat(delta).hasSizeLessThan(40);
        before[2000]++;
        assertThatThrownBy(() -> Delta.apply(before, ByteBuffer.wrap(delta))).hasMessageContaining("does not fit");
    }

    private static byte[] bytes(List<Byte> list) {
        ByteBuffer bytes = ByteBuffer.allocate(list.size());
        list.forEach(bytes::put);
        return bytes.array();
    }
}
