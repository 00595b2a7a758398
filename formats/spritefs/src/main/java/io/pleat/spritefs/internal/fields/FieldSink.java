package io.pleat.spritefs.internal.fields;

import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;

/**
 * Takes a body's fields in order. It is the mirror of {@link FieldSource}, and throws IllegalArgumentException for a
 * value that does not fit.
 */
public interface FieldSink {
    FieldSink number(String name, long value, int bytes);

    FieldSink hash(String name, Hash value);

    FieldSink string(String name, String value);

    FieldSink text(String name, String value);

    FieldSink bytes(String name, Content value);

    FieldSink content(String name, Content value);

    FieldSink hashes(String name, List<Hash> values);

    <T> FieldSink list(String name, List<T> items, BiConsumer<T, FieldSink> item);

    <T> FieldSink nested(String name, T value, BiConsumer<T, FieldSink> writer);

    default FieldSink snapshotMark(String name, OptionalInt value) {
        return value.isPresent() ? u8(name, value.getAsInt()) : this;
    }

    default FieldSink u8(String name, int value) {
        return number(name, value, 1);
    }

    default FieldSink u32(String name, int value) {
        return number(name, Integer.toUnsignedLong(value), Integer.BYTES);
    }

    default FieldSink u64(String name, long value) {
        return number(name, value, Long.BYTES);
    }
}
