package io.pleat.spritefs.internal.fields;

import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Collects fields by name. */
public final class MapSink implements FieldSink {
    /** In JSON, content that is not UTF-8 is an object with this one member. */
    static final String HEX = "hex";

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final boolean forJson;

    private MapSink(boolean forJson) {
        this.forJson = forJson;
    }

    public static <T> Map<String, Object> collect(T value, BiConsumer<T, FieldSink> writer, boolean forJson) {
        MapSink sink = new MapSink(forJson);
        writer.accept(value, sink);
        return sink.fields;
    }

    @Override
    public FieldSink number(String name, long value, int bytes) {
        return put(name, value);
    }

    @Override
    public FieldSink hash(String name, Hash value) {
        return put(name, value);
    }

    @Override
    public FieldSink string(String name, String value) {
        return put(name, value);
    }

    @Override
    public FieldSink text(String name, String value) {
        return put(name, value);
    }

    @Override
    public FieldSink bytes(String name, Content value) {
        return put(name, value);
    }

    @Override
    public FieldSink content(String name, Content value) {
        return put(name, forJson ? value.text().<Object>map(text -> text).orElse(Map.of(HEX, value)) : value);
    }

    @Override
    public FieldSink hashes(String name, List<Hash> values) {
        return put(name, values);
    }

    @Override
    public <T> FieldSink list(String name, List<T> items, BiConsumer<T, FieldSink> item) {
        return put(
                name, items.stream().map(value -> collect(value, item, forJson)).toList());
    }

    @Override
    public <T> FieldSink nested(String name, T value, BiConsumer<T, FieldSink> writer) {
        return put(name, collect(value, writer, forJson));
    }

    private FieldSink put(String name, Object value) {
        fields.put(name, value);
        return this;
    }
}
