package io.pleat.service.spritefs;

import io.pleat.spritefs.Key;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An open stream or repository, with the key that it was opened with. */
record Keyed<T extends Closeable>(
        T item, String name, @Nullable Key key, KeyFolder keys) implements Closeable {
    /** The item, if its key file is still as it was. A call that stays open asks again for each request. */
    T get() throws IOException {
        requireSameKey();
        return item;
    }

    void requireSameKey() throws IOException {
        keys.requireUnchanged(name, key);
    }

    @Override
    public void close() throws IOException {
        item.close();
    }
}
