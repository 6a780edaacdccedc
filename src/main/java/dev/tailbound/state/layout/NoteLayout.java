package dev.tailbound.state.layout;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Sketch;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.dataformat.cbor.CBORMapper;

/**
 * An arm's notes as a CBOR map from each tag to that note's own CBOR. A note is stored by the names of its fields that are not
 * transient. So a field may be added, and an older reader skips it, but its stored name may never change.
 */
final class NoteLayout {
    static final CBORMapper CBOR = CBORMapper.builder()
            .changeDefaultVisibility(all -> all.with(Visibility.NONE).withFieldVisibility(Visibility.ANY))
            .changeDefaultPropertyInclusion(all -> all.withValueInclusion(JsonInclude.Include.NON_NULL))
            .addModule(new SimpleModule()
                    .addSerializer(Sketch.class, new SketchWriter())
                    .addDeserializer(Sketch.class, new SketchReader()))
            .build();

    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    private record Encoded(byte[] bytes) implements Notes.Unread {
        @Override
        public <T> T as(Class<T> type) {
            return CBOR.readValue(bytes, type);
        }
    }

    private static final class SketchWriter extends ValueSerializer<Sketch> {
        @Override
        public void serialize(Sketch sketch, JsonGenerator cbor, SerializationContext context) {
            cbor.writeBinary(Bytes.of(256, out -> EvidenceLayout.put(out, sketch)));
        }
    }

    private static final class SketchReader extends ValueDeserializer<Sketch> {
        @Override
        public Sketch deserialize(JsonParser cbor, DeserializationContext context) {
            return EvidenceLayout.getSketch(ByteBuffer.wrap(cbor.getBinaryValue()));
        }
    }

    private NoteLayout() {}

    /** Null if the arm has no notes. */
    static byte @Nullable [] write(Notes notes, int arm) {
        Map<String, byte[]> stored = new TreeMap<>();
        notes.of(arm)
                .forEach((tag, note) -> stored.put(
                        tag, note instanceof Encoded unread ? unread.bytes() : CBOR.writeValueAsBytes(note)));
        return stored.isEmpty() ? null : CBOR.writeValueAsBytes(stored);
    }

    static void restore(Notes notes, int arm, byte @Nullable [] stored) {
        Map<String, Notes.Unread> unread = new HashMap<>();
        if (stored != null) {
            CBOR.readValue(stored, new TypeReference<Map<String, byte[]>>() {})
                    .forEach((tag, bytes) -> unread.put(tag, new Encoded(bytes)));
        }
        notes.restore(arm, unread);
    }
}
