package dev.tailbound.platform.database;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into parallel arrays. The statements unnest them in the select list: in FROM, each array would get a tuple
 * store, which costs more than writing a small batch.
 */
public final class Columns<T> {
    private final Collection<T> rows;
    private final List<Object> arrays = new ArrayList<>();

    public Columns(Collection<T> rows) {
        this.rows = rows;
    }

    public Columns<T> longs(ToLongFunction<T> column) {
        return add(all -> all.mapToLong(column).toArray());
    }

    public Columns<T> ints(ToIntFunction<T> column) {
        return add(all -> all.mapToInt(column).toArray());
    }

    public Columns<T> doubles(ToDoubleFunction<T> column) {
        return add(all -> all.mapToDouble(column).toArray());
    }

    public Columns<T> nullableDoubles(Function<T, @Nullable Double> column) {
        return add(all -> withoutLastNulls(all.map(column).toArray(Double[]::new)));
    }

    public Columns<T> nullableInts(Function<T, @Nullable Integer> column) {
        return add(all -> withoutLastNulls(all.map(column).toArray(Integer[]::new)));
    }

    public Columns<T> nullableLongs(Function<T, @Nullable Long> column) {
        return add(all -> withoutLastNulls(all.map(column).toArray(Long[]::new)));
    }

    public Columns<T> booleans(Function<T, @Nullable Boolean> column) {
        return add(all -> withoutLastNulls(all.map(column).toArray(Boolean[]::new)));
    }

    public Columns<T> texts(Function<T, @Nullable String> column) {
        return add(all -> withoutLastNulls(all.map(column).toArray(String[]::new)));
    }

    public Columns<T> bytes(Function<T, byte @Nullable []> column) {
        return add(all -> all.map(column).toArray(byte[][]::new));
    }

    /** A parameter that is the same for all rows. */
    public Columns<T> with(Object parameter) {
        arrays.add(parameter);
        return this;
    }

    public Object[] arrays() {
        return arrays.toArray();
    }

    /** {@code unnest} would flatten an array of arrays, so the inner ones travel as text. This takes one as Java prints it. */
    public static String arrayLiteral(String bracketed) {
        return "{" + bracketed.substring(1, bracketed.length() - 1) + "}";
    }

    /** Many columns hold only nulls. Those need not be sent, since PostgreSQL fills out the shorter arrays with nulls. */
    private static Object withoutLastNulls(@Nullable Object[] column) {
        int length = column.length;
        while (length > 0 && column[length - 1] == null) {
            length--;
        }
        return Arrays.copyOf(column, length);
    }

    /** Most statements of a small commit have no rows, and are never sent. */
    private Columns<T> add(Function<Stream<T>, Object> toArray) {
        return rows.isEmpty() ? this : with(toArray.apply(rows.stream()));
    }
}
