package dev.tailbound.state.layout;

import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes and reads the simple types that the layouts are made of. */
public final class Bytes {
    private Bytes() {}

    /** The capacity is a guess, and is doubled until it is enough. */
    public static byte[] of(int capacity, Consumer<ByteBuffer> writer) {
        ByteBuffer buffer = ByteBuffer.allocate(capacity);
        try {
            writer.accept(buffer);
        } catch (BufferOverflowException tooSmall) {
            return of(2 * capacity, writer);
        }
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    static void putBytes(ByteBuffer stored, byte @Nullable [] bytes) {
        stored.putInt(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            stored.put(bytes);
        }
    }

    static byte @Nullable [] getBytes(ByteBuffer stored) {
        int length = stored.getInt();
        if (length < 0) {
            return null;
        }
        byte[] bytes = new byte[fitting(length, stored)];
        stored.get(bytes);
        return bytes;
    }

    static void putText(ByteBuffer stored, String text) {
        stored.putInt(text.length());
        text.chars().forEach(unit -> stored.putChar((char) unit));
    }

    static String getText(ByteBuffer stored) {
        char[] units = new char[fitting(stored.getInt(), stored)];
        for (int i = 0; i < units.length; i++) {
            units[i] = stored.getChar();
        }
        return new String(units);
    }

    static void putDoubles(ByteBuffer stored, double[] values) {
        stored.putInt(values.length);
        for (double value : values) {
            stored.putDouble(value);
        }
    }

    static double[] getDoubles(ByteBuffer stored) {
        double[] values = new double[fitting(stored.getInt(), stored)];
        Arrays.setAll(values, index -> stored.getDouble());
        return values;
    }

    /** The list can be changed. */
    static <T> List<T> getList(int length, Supplier<T> item) {
        return Stream.generate(item).limit(length).collect(Collectors.toCollection(ArrayList::new));
    }

    static void putFlag(ByteBuffer stored, boolean flag) {
        stored.put((byte) (flag ? 1 : 0));
    }

    static boolean getFlag(ByteBuffer stored) {
        return stored.get() != 0;
    }

    /** A damaged length could otherwise ask for more memory than the process has. */
    private static int fitting(int length, ByteBuffer stored) {
        if (length > stored.remaining()) {
            throw new IllegalStateException("A stored length of " + length + " reaches past the end of its row");
        }
        return length;
    }
}
