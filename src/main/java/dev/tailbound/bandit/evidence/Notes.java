package dev.tailbound.bandit.evidence;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What features keep about each arm, under their own tags. A note is a plain class that is stored by the names of its fields. */
public final class Notes {
    /** In place of an arm, for a note on the whole experiment. Only the common learner stores those. */
    public static final int EXPERIMENT = -1;

    /** By arm and tag. A stored note is read only when it is asked for. */
    private final Map<Integer, Map<String, Object>> byArm = new HashMap<>();

    /** The tags that any arm has had. */
    private final Set<String> tags = new HashSet<>();

    public record Tag<T>(String name, Class<T> type, Supplier<T> empty) {}

    /** A note that is still in its stored form. */
    public interface Unread {
        <T> T as(Class<T> type);
    }

    /** Replaces all the arm's notes. */
    public void restore(int arm, Map<String, Unread> stored) {
        byArm.compute(arm, (same, old) -> stored.isEmpty() ? null : new HashMap<>(stored));
        tags.addAll(stored.keySet());
    }

    /** By tag. Some may be {@link Unread}. */
    public Map<String, Object> of(int arm) {
        return byArm.getOrDefault(arm, Map.of());
    }

    public <T> @Nullable T find(int arm, Tag<T> tag) {
        Object note = of(arm).get(tag.name());
        return note instanceof Unread unread
                ? put(arm, tag, unread.as(tag.type()))
                : tag.type().cast(note);
    }

    public <T> T findOrCreate(int arm, Tag<T> tag) {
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

    public <T> T put(int arm, Tag<T> tag, T note) {
        tags.add(tag.name());
        byArm.computeIfAbsent(arm, absent -> new HashMap<>()).put(tag.name(), note);
        return note;
    }
}
