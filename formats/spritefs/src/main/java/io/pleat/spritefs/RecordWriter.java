package io.pleat.spritefs;

import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.records.RecordOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as they are given: each is compressed if its flags say so, and encrypted if there is a key. There are
 * no checksums; for those see {@link DurableStream}. Not thread-safe.
 */
public final class RecordWriter implements Closeable {
    private final RecordOutput output;

    /** Closing the writer leaves {@code out} open. */
    public RecordWriter(OutputStream out, StreamKind kind, @Nullable Key key, Workspace workspace) {
        this.output = new RecordOutput(out, kind, Key.unwrap(key), workspace);
    }

    public void write(SpriteRecord record) throws IOException {
        output.write(record);
    }

    @Override
    public void close() {
        output.close();
    }
}
