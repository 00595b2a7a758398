package io.pleat.spritefs;

import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.records.RecordInput;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream's records front to back, and checks each batch's checksum when it comes to it. Without a key, an
 * encrypted record comes as {@link Body.Sealed}. Not thread-safe.
 */
public final class RecordReader implements Closeable {
    final RecordInput input;

    /** Closing the reader leaves {@code stream} open. */
    public RecordReader(InputStream stream, StreamKind kind, @Nullable Key key, Workspace workspace)
            throws IOException {
        this.input = new RecordInput(stream, kind, Key.unwrap(key), workspace);
    }

    /** Returns the next record, or null after the last. Dictionaries come too, with LSN 0; checksums do not. */
    public @Nullable SpriteRecord next() throws IOException {
        return input.next();
    }

    @Override
    public void close() {
        input.close();
    }
}
