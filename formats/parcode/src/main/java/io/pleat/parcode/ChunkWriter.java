package io.pleat.parcode;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.parcode.internal.chunks.TreeWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Writes a chunk tree bottom-up, as a stream. Chunks are compressed on all cores and written in the order given, so the
 * bytes are the same on every run. Not thread-safe.
 */
public final class ChunkWriter {
    private final TreeWriter writer;

    /** {@code out} is left open. */
    public ChunkWriter(OutputStream out, Level level, Workspace workspace) throws IOException {
        this.writer = new TreeWriter(out, level, workspace);
    }

    /** Adds a chunk. It takes over the array. The children must be from this writer. */
    public ChunkRef write(byte[] payload, Compression compression, List<ChunkRef> children) throws IOException {
        return new ChunkRef(writer.write(
                payload,
                compression,
                children.stream().map(child -> child.address).toList()));
    }

    /**
     * Ends the file. Write the root last if you can: a reader cannot tell chunks after it from stray bytes, and warns
     * of them.
     */
    public void finish(ChunkRef root) throws IOException {
        writer.finish(root.address);
    }
}
