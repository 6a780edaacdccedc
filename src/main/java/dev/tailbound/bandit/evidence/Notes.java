package dev.tailbound.bandit.evidence;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;
import tools.jackson.dataformat.cbor.CBORMapper;

/**
 * What features keep about each arm, under their own tags. A note is a plain class, stored as CBOR by the names of its
 * fields that are not transient. So a field may be added but never renamed, and a reader skips what it does not know.
 */
public final class Notes {
    /** In place of an arm, for a note on the whole experiment. Only the common learner stores those. */
    public static final int WHOLE = -1;

    static final CBORMapper CBOR = CBORMapper.builder()
            .changeDefaultVisibility(all -> all.with(Visibility.NONE).withFieldVisibility(Visibility.ANY))
            .changeDefaultPropertyInclusion(all -> all.withValueInclusion(JsonInclude.Include.NON_NULL))
            .build();

    /** By arm and tag. A note stays bytes until it is asked for. */
    private final Map<Integer, Map<String, Object>> byArm = new HashMap<>();

    /** The tags that any arm has had. */
    private final Set<String> tags = new HashSet<>();

    public record Tag<T>(String name, Class<T> type, Supplier<T> empty) {}

    /** Takes what {@link #toBytes} gave, in place of all that the arm has. */
    public void restore(int arm, byte @Nullable [] stored) {
        byArm.remove(arm);
        if (stored != null) {
            byArm.put(arm, new TreeMap<>(CBOR.readValue(stored, new TypeReference<Map<String, byte[]>>() {})));
            tags.addAll(requireNonNull(byArm.get(arm)).keySet());
        }
    }

    public byte @Nullable [] toBytes(int arm) {
        Map<String, byte[]> stored = new TreeMap<>();
        byArm.getOrDefault(arm, Map.of())
                .forEach((tag, note) ->
                        stored.put(tag, note instanceof byte[] unread ? unread : CBOR.writeValueAsBytes(note)));
        return stored.isEmpty() ? null : CBOR.writeValueAsBytes(stored);
    }

    public <T> @Nullable T find(int arm, Tag<T> tag) {
        Object note = byArm.getOrDefault(arm, Map.of()).get(tag.name());
        return note instanceof byte[] unread
                ? put(arm, tag, CBOR.readValue(unread, tag.type()))
                : tag.type().cast(note);
    }

    /** Starts the note if there is none. */
    public <T> T open(int arm, Tag<T> tag) {
        T note = find(arm, tag);
        return note != null ? note : put(arm, tag, tag.empty().get());
    }

    /** False if no arm has such a note, which spares asking for each. */
    public boolean mayHave(Tag<?> tag) {
        return tags.contains(tag.name());
    }

    public void remove(int arm, Tag<?> tag) {
        if (byArm.containsKey(arm)) {
            byArm.get(arm).remove(tag.name());
        }
    }

    private <T> T put(int arm, Tag<T> tag, T note) {
        tags.add(tag.name());
        byArm.computeIfAbsent(arm, absent -> new TreeMap<>()).put(tag.name(), note);
        return note;
    }
}
