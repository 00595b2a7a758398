package io.pleat.parcode;

import io.pleat.parcode.internal.chunks.ChunkAddress;

/** A chunk that a {@link ChunkWriter} has taken, to be named as a child or as the root. */
public final class ChunkRef {
    final ChunkAddress address;

    ChunkRef(ChunkAddress address) {
        this.address = address;
    }
}
