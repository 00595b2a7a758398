package io.pleat.parcode.internal.chunks;

/** Where a chunk that a {@link TreeWriter} has taken lies in the file. */
public final class ChunkAddress {
    // Known once the chunk has been written out. No chunk has length 0.
    public long offset;
    public long length;

    public ChunkAddress() {}

    public ChunkAddress(long offset, long length) {
        this.offset = offset;
        this.length = length;
    }
}
