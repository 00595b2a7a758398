package io.pleat.parcode;

import io.pleat.parcode.internal.chunks.Chunk;
import java.io.IOException;
import java.io.OutputStream;

/** One chunk of a {@link ParcodeFile}: a payload, and any number of children. */
public final class ChunkNode {
    private final Chunk chunk;

    ChunkNode(Chunk chunk) {
        this.chunk = chunk;
    }

    /** Where it starts in the file. */
    public long offset() {
        return chunk.offset();
    }

    /** Its size in the file, with its table of children. */
    public long length() {
        return chunk.length();
    }

    public Compression compression() {
        return chunk.compression();
    }

    public int childCount() {
        return chunk.childCount();
    }

    public ChunkNode child(int index) throws IOException {
        return new ChunkNode(chunk.child(index));
    }

    /** The size of its payload once restored. */
    public long payloadBytes() throws IOException {
        return chunk.payloadBytes();
    }

    /** Writes its payload, restored. */
    public void writePayloadTo(OutputStream out) throws IOException {
        chunk.writePayloadTo(out);
    }
}
