package io.pleat.spritefs.internal.fields;

import io.pleat.spritefs.Body;
import java.util.function.BiConsumer;

/** A built-in record type: its number, its name, and its fields in both directions. */
public record Layout<B extends Body>(
        int number, String name, Class<B> type, FieldSource.Reader<B> reader, BiConsumer<B, FieldSink> writer) {
    public void write(Body body, FieldSink out) {
        writer.accept(type.cast(body), out);
    }
}
