package io.pleat.spritefs;

import java.util.function.BiConsumer;

/** A built-in record type: its number, its name, and its fields in both directions. */
record Layout<B extends Body>(
        int number, String name, Class<B> type, FieldSource.Reader<B> reader, BiConsumer<B, FieldSink> writer) {
    void write(Body body, FieldSink out) {
        writer.accept(type.cast(body), out);
    }
}
