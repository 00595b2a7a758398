package io.pleat.spritefs.internal.fields;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Bytes;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** Reads fields from a body's bytes. */
public final class BinarySource implements FieldSource {
    private static final int MOST_LENGTH_BYTES = 5;

    private final byte[] bytes;
    private final int end;
    private final boolean hasSnapshot;
    private int at;

    public BinarySource(byte[] bytes, int from, int end, boolean hasSnapshot) {
        this.bytes = bytes;
        this.at = from;
        this.end = end;
        this.hasSnapshot = hasSnapshot;
    }

    public boolean atEnd() {
        return at == end;
    }

    public void expectEnd() throws FormatException {
        if (at < end) {
            throw new FormatException(FormatException.Reason.CORRUPT, (end - at) + " bytes follow its last field");
        }
    }

    @Override
    public long number(String name, int size) throws FormatException {
        int from = take(name, size);
        return size == 1
                ? bytes[from] & 0xff
                : size == Integer.BYTES ? Bytes.getUnsignedInt(bytes, from) : Bytes.getLong(bytes, from);
    }

    @Override
    public Hash hash(String name) throws FormatException {
        return Hash.of(bytes, take(name, Hash.BYTES));
    }

    @Override
    public String string(String name) throws FormatException {
        return utf8(name, varint(name, false));
    }

    @Override
    public String text(String name) throws FormatException {
        return utf8(name, varint(name, true));
    }

    @Override
    public Content bytes(String name) throws FormatException {
        return copy(name, number(name, Integer.BYTES));
    }

    @Override
    public Content content(String name) throws FormatException {
        return copy(name, varint(name, false));
    }

    @Override
    public List<Hash> hashes(String name) throws FormatException {
        return items(name, u8(name), in -> in.hash(name));
    }

    @Override
    public <T> List<T> list(String name, Reader<T> item) throws FormatException {
        return items(name, varint(name, true), item);
    }

    @Override
    public <T> T nested(String name, Reader<T> reader) throws FormatException {
        return reader.read(this);
    }

    @Override
    public OptionalInt snapshotMark(String name) throws FormatException {
        return hasSnapshot ? OptionalInt.of(u8(name)) : OptionalInt.empty();
    }

    private <T> List<T> items(String name, long count, Reader<T> item) throws FormatException {
        if (count == 1) {
            return List.of(item.read(this));
        }
        if (count > end - at) {
            throw tooLong(name);
        }
        List<T> items = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            items.add(item.read(this));
        }
        return items;
    }

    private long varint(String name, boolean mostSignificantFirst) throws FormatException {
        long value = 0;
        for (int i = 0; i < MOST_LENGTH_BYTES; i++) {
            byte b = bytes[take(name, 1)];
            value = mostSignificantFirst ? (value << 7) | (b & 0x7f) : value | ((b & 0x7fL) << (7 * i));
            if (b >= 0) {
                return value;
            }
        }
        throw tooLong(name);
    }

    private String utf8(String name, long length) throws FormatException {
        String text = length == 0 ? "" : Utf8.decode(bytes, take(name, length), (int) length);
        if (text == null) {
            throw new FormatException(FormatException.Reason.CORRUPT, "its " + name + " is not UTF-8");
        }
        return text;
    }

    private Content copy(String name, long length) throws FormatException {
        int from = take(name, length);
        return Content.wrap(Arrays.copyOfRange(bytes, from, at));
    }

    private int take(String name, long count) throws FormatException {
        if (count > end - at) {
            throw tooLong(name);
        }
        at += (int) count;
        return at - (int) count;
    }

    private static FormatException tooLong(String name) {
        return new FormatException(FormatException.Reason.CORRUPT, "its " + name + " runs past the end of its body");
    }
}
