package io.pleat.dedup.internal.packs;

import io.pleat.dedup.internal.chunks.Batch;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Collects a {@link PackTable} with its hashes. Chunks and frames are listed apart, so two threads may do one each. */
public final class PackTableBuilder {
    /** What one of these takes in memory. */
    public static final int MEMORY_BYTES = PackTable.MAX_CHUNKS * (Batch.HASH_BYTES + Short.BYTES) + 4096;

    private final ByteBuffer hashes = ByteBuffer.allocate(PackTable.MAX_CHUNKS * Batch.HASH_BYTES);
    private final ByteBuffer sizes = ByteBuffer.allocate(PackTable.MAX_CHUNKS * Short.BYTES);
    private final ByteBuffer frames = ByteBuffer.allocate(PackTable.MAX_FRAMES * PackTable.FRAME_ENTRY_BYTES);
    private int plainBytes;

    public void addChunk(byte[] hash, int hashAt, int size) {
        hashes.put(hash, hashAt, Batch.HASH_BYTES);
        sizes.putChar((char) size);
        plainBytes += size;
    }

    public void addFrame(int packedBytes, int chunks) {
        frames.putInt(packedBytes).putInt(chunks);
    }

    public int chunks() {
        return sizes.position() / Short.BYTES;
    }

    public int plainBytes() {
        return plainBytes;
    }

    /** The array that holds the chunks' hashes, end to end. It is not a copy. */
    public byte[] hashes() {
        return hashes.array();
    }

    /** Makes it ready for another pack. */
    public void clear() {
        hashes.clear();
        sizes.clear();
        frames.clear();
        plainBytes = 0;
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write(hashes.array(), 0, hashes.position());
        out.write(sizes.array(), 0, sizes.position());
        out.write(frames.array(), 0, frames.position());
        out.write(ByteBuffer.allocate(PackTable.TRAILER_BYTES)
                .putInt(chunks())
                .putInt(frames.position() / PackTable.FRAME_ENTRY_BYTES)
                .putInt(PackTable.VERSION)
                .putInt(PackTable.MAGIC)
                .array());
    }
}
