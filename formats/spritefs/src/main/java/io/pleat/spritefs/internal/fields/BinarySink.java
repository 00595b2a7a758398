package io.pleat.spritefs.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.Bytes;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** Writes fields as a body's bytes. */
public final class BinarySink implements FieldSink {
    private byte[] bytes = new byte[128];
    private int size;

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    @Override
    public FieldSink number(String name, long value, int count) {
        if (count < Long.BYTES && value >>> (8 * count) != 0) {
            throw new IllegalArgumentException("its " + name + " does not fit in " + 8 * count + " bits");
        }
        room(Long.BYTES);
        Bytes.putLong(bytes, size, value);
        size += count;
        return this;
    }

    @Override
    public FieldSink hash(String name, Hash value) {
        room(Hash.BYTES);
        value.copyTo(bytes, size);
        size += Hash.BYTES;
        return this;
    }

    @Override
    public FieldSink string(String name, String value) {
        return content(name, Content.wrap(utf8(name, value)));
    }

    @Override
    public FieldSink text(String name, String value) {
        byte[] text = utf8(name, value);
        varint(text.length, true);
        return put(Content.wrap(text));
    }

    @Override
    public FieldSink bytes(String name, Content value) {
        u32(name, value.size());
        return put(value);
    }

    @Override
    public FieldSink content(String name, Content value) {
        varint(value.size(), false);
        return put(value);
    }

    @Override
    public FieldSink hashes(String name, List<Hash> values) {
        u8("number of " + name, values.size());
        values.forEach(value -> hash(name, value));
        return this;
    }

    @Override
    public <T> FieldSink list(String name, List<T> items, BiConsumer<T, FieldSink> item) {
        varint(items.size(), true);
        items.forEach(value -> item.accept(value, this));
        return this;
    }

    @Override
    public <T> FieldSink nested(String name, T value, BiConsumer<T, FieldSink> writer) {
        writer.accept(value, this);
        return this;
    }

    private void varint(int value, boolean mostSignificantFirst) {
        int groups = (Integer.SIZE - Integer.numberOfLeadingZeros(value | 1) + 6) / 7;
        room(groups);
        for (int i = 0; i < groups; i++) {
            int group = (value >> (7 * (mostSignificantFirst ? groups - 1 - i : i))) & 0x7f;
            bytes[size++] = (byte) (i + 1 < groups ? group | 0x80 : group);
        }
    }

    private FieldSink put(Content more) {
        room(more.size());
        more.copyTo(bytes, size);
        size += more.size();
        return this;
    }

    private void room(int count) {
        if (count > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(size + count, 2 * size));
        }
    }

    private static byte[] utf8(String name, String text) {
        if (!Utf8.isWellFormed(text)) {
            throw new IllegalArgumentException("its " + name + " has half of a surrogate pair");
        }
        return text.getBytes(UTF_8);
    }
}
