package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.Columns;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.RowMapper;

/** The few rows of one table that a turn reads and writes, by their key within the experiment. */
final class Slice<K, V> {
    private final Set<K> wanted = new HashSet<>();
    private final Map<K, V> rows = new HashMap<>();
    private final Map<K, V> changed = new LinkedHashMap<>();

    record Wanted<K, V>(long experimentId, K key, Slice<K, V> slice) {
        void found(V row) {
            slice.rows.put(key, row);
        }
    }

    record Changed<K, V>(Turn turn, K key, V row) {
        long experimentId() {
            return turn.experiment().id();
        }
    }

    void want(K key) {
        wanted.add(key);
    }

    @Nullable
    V get(K key) {
        return rows.get(key);
    }

    void put(K key, V row) {
        rows.put(key, row);
        changed.put(key, row);
    }

    Collection<V> changedRows() {
        return changed.values();
    }

    boolean hasChanges() {
        return !changed.isEmpty();
    }

    static <K, V> List<Wanted<K, V>> wanted(List<Turn> turns, Function<Turn, Slice<K, V>> table) {
        List<Wanted<K, V>> all = new ArrayList<>();
        for (Turn turn : turns) {
            Slice<K, V> slice = table.apply(turn);
            slice.wanted.forEach(key -> all.add(new Wanted<>(turn.experiment().id(), key, slice)));
        }
        return all;
    }

    static <K, V> List<Changed<K, V>> changed(List<Turn> turns, Function<Turn, Slice<K, V>> table) {
        List<Changed<K, V>> all = new ArrayList<>();
        turns.forEach(turn -> table.apply(turn).changed.forEach((key, row) -> all.add(new Changed<>(turn, key, row))));
        return all;
    }

    /** LATERAL makes each row a lookup by key, whatever the planner believes about the table's size. */
    static String lookup(String table, String keyColumn, String keyType) {
        return """
                SELECT w.place, t.*
                FROM (SELECT unnest(?::int[]), unnest(?::bigint[]), unnest(?::%s[])) AS w(place, id, key),
                     LATERAL (SELECT * FROM %s WHERE experiment_id = w.id AND %s = w.key LIMIT 1) t""".formatted(keyType, table, keyColumn);
    }

    /** Runs a {@link #lookup}. */
    static <K, V> void fetch(
            JdbcTemplate jdbc,
            String lookup,
            List<Wanted<K, V>> wanted,
            UnaryOperator<Columns<Wanted<K, V>>> keys,
            RowMapper<V> mapper) {
        if (!wanted.isEmpty()) {
            int[] places = IntStream.range(0, wanted.size()).toArray();
            Object[] arrays = keys.apply(new Columns<>(wanted).with(places).longs(Wanted::experimentId))
                    .arrays();
            jdbc.query(
                    lookup,
                    (RowCallbackHandler)
                            row -> wanted.get(row.getInt("place")).found(requireNonNull(mapper.mapRow(row, 0))),
                    arrays);
        }
    }
}
