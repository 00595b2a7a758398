package io.pleat.spritefs.internal.fields;

import io.pleat.core.FormatException;
import io.pleat.core.internal.text.Printable;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Reads fields by name, and refuses any that is left over. Bytes may be given as {@link MapSink} gives them for JSON.
 */
public final class MapSource implements FieldSource {
    private final Map<?, ?> left;

    private MapSource(Map<?, ?> fields) {
        left = new HashMap<>(fields);
    }

    public static <T> T read(Map<?, ?> fields, Reader<T> reader) throws FormatException {
        MapSource source = new MapSource(fields);
        T value = reader.read(source);
        if (!source.left.isEmpty()) {
            throw misfit("it has no field "
                    + Printable.brief(
                            String.valueOf(source.left.keySet().iterator().next()), 60));
        }
        return value;
    }

    @Override
    public long number(String name, int bytes) throws FormatException {
        if (take(name) instanceof Long number && (bytes == Long.BYTES || number >>> (8 * bytes) == 0)) {
            return number;
        }
        throw misfit("its " + name + " must be an unsigned number of " + 8 * bytes + " bits");
    }

    @Override
    public Hash hash(String name) throws FormatException {
        return toHash(name, take(name));
    }

    @Override
    public String string(String name) throws FormatException {
        if (take(name) instanceof String text && Utf8.isWellFormed(text)) {
            return text;
        }
        throw misfit("its " + name + " must be text");
    }

    @Override
    public String text(String name) throws FormatException {
        return string(name);
    }

    @Override
    public Content bytes(String name) throws FormatException {
        return toBytes(name, take(name));
    }

    @Override
    public Content content(String name) throws FormatException {
        if (left.get(name) instanceof String) {
            return Content.of(string(name));
        }
        return left.get(name) instanceof Map ? nested(name, in -> in.bytes(MapSink.HEX)) : bytes(name);
    }

    @Override
    public List<Hash> hashes(String name) throws FormatException {
        List<Hash> hashes = new ArrayList<>();
        for (Object item : items(name)) {
            hashes.add(toHash(name, item));
        }
        return hashes;
    }

    @Override
    public <T> List<T> list(String name, Reader<T> reader) throws FormatException {
        List<T> values = new ArrayList<>();
        for (Object item : items(name)) {
            values.add(object(name, item, reader));
        }
        return values;
    }

    @Override
    public <T> T nested(String name, Reader<T> reader) throws FormatException {
        return object(name, take(name), reader);
    }

    @Override
    public OptionalInt snapshotMark(String name) throws FormatException {
        return left.containsKey(name) ? OptionalInt.of(u8(name)) : OptionalInt.empty();
    }

    public static FormatException misfit(String cause) {
        return new FormatException(FormatException.Reason.SCHEMA_MISMATCH, cause);
    }

    private Object take(String name) throws FormatException {
        Object value = left.remove(name);
        if (value == null) {
            throw misfit("its " + name + " is missing");
        }
        return value;
    }

    private List<?> items(String name) throws FormatException {
        if (take(name) instanceof List<?> items) {
            return items;
        }
        throw misfit("its " + name + " must be a list");
    }

    private static <T> T object(String name, Object value, Reader<T> reader) throws FormatException {
        if (value instanceof Map<?, ?> fields) {
            return read(fields, reader);
        }
        throw misfit("its " + name + " must have fields");
    }

    private static Hash toHash(String name, Object value) throws FormatException {
        byte[] bytes = value instanceof Hash hash
                ? hash.toBytes()
                : toBytes(name, value).toBytes();
        if (bytes.length != Hash.BYTES) {
            throw misfit("its " + name + " must have 32 bytes");
        }
        return Hash.of(bytes);
    }

    private static Content toBytes(String name, Object value) throws FormatException {
        if (value instanceof String hex && hex.length() % 2 == 0 && hex.chars().allMatch(HexFormat::isHexDigit)) {
            return Content.wrap(HexFormat.of().parseHex(hex));
        }
        if (value instanceof Content content) {
            return content;
        }
        throw misfit("its " + name + " must be bytes, in hexadecimal");
    }
}
