package dev.tailbound.commit;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.Columns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.RowMapper;

/** The few rows of one table that a turn reads and writes, by their key within the experiment. */
public final class Slice<K, V> {
    private final Set<K> wanted = new HashSet<>();
    private final Map<K, V> rows = new HashMap<>();
    private final Map<K, V> changed = new LinkedHashMap<>();
    private final List<V> taken = new ArrayList<>();

    public record Wanted<K, V>(long experimentId, K key, Slice<K, V> slice) {}

    public record Changed<K, V>(long experimentId, K key, V row) {}

    /** A table's constant, under which every turn has a slice of it. */
    public static final class Name<K, V> {
        /** The rows to write: those that have changed since the last call. */
        public List<Changed<K, V>> takeChanged(List<? extends Turn<?>> turns) {
            List<Changed<K, V>> all = new ArrayList<>();
            for (Turn<?> turn : turns) {
                Slice<K, V> slice = turn.rows(this);
                slice.changed.forEach((key, row) -> all.add(new Changed<>(turn.experimentId(), key, row)));
                slice.taken.addAll(slice.changed.values());
                slice.changed.clear();
            }
            return all;
        }

        /** Runs a {@link #lookup} of all that the turns want. */
        public void fetch(
                List<? extends Turn<?>> turns,
                JdbcTemplate jdbc,
                String lookup,
                UnaryOperator<Columns<Wanted<K, V>>> keys,
                RowMapper<V> mapper) {
            List<Wanted<K, V>> all = new ArrayList<>();
            for (Turn<?> turn : turns) {
                Slice<K, V> slice = turn.rows(this);
                slice.wanted.forEach(key -> all.add(new Wanted<>(turn.experimentId(), key, slice)));
            }
            if (all.isEmpty()) {
                return;
            }
            int[] places = IntStream.range(0, all.size()).toArray();
            RowCallbackHandler keep = row -> {
                Wanted<K, V> found = all.get(row.getInt("place"));
                found.slice().rows.put(found.key(), requireNonNull(mapper.mapRow(row, 0)));
            };
            jdbc.query(
                    lookup,
                    keep,
                    keys.apply(new Columns<>(all).with(places).longs(Wanted::experimentId))
                            .arrays());
        }
    }

    Slice() {}

    public void want(K key) {
        wanted.add(key);
    }

    /** For a table that fetches in a way of its own. */
    public Set<K> wanted() {
        return wanted;
    }

    public void found(K key, V row) {
        rows.put(key, row);
    }

    public @Nullable V get(K key) {
        return rows.get(key);
    }

    public void put(K key, V row) {
        rows.put(key, row);
        changed.put(key, row);
    }

    /** Whether taken yet or not. */
    public Stream<V> changedRows() {
        return Stream.concat(taken.stream(), changed.values().stream());
    }

    /** LATERAL makes each row a lookup by key, whatever the planner believes about the table's size. */
    public static String lookup(String table, String keyColumn, String keyType, String columns) {
        return """
                SELECT w.place, t.*
                FROM (SELECT unnest(?::int[]), unnest(?::bigint[]), unnest(?::%s[])) AS w(place, id, key),
                     LATERAL (SELECT %s FROM %s WHERE experiment_id = w.id AND %s = w.key LIMIT 1) t""".formatted(keyType, columns, table, keyColumn);
    }
}
