package io.pleat.parcode;

/** A chunk that a {@link ChunkWriter} has taken, to be named as a child or as the root. */
public final class ChunkRef {
    // Known once the chunk has been written out. No chunk has length 0.
    long offset;
    long length;

    ChunkRef() {}

    ChunkRef(long offset, long length) {
        this.offset = offset;
        this.length = length;
    }
}
