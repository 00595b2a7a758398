package io.pleat.dedup;

import org.jspecify.annotations.Nullable;

/** A block that entries within reach refer to. Its bytes are in memory, in a temporary file, or not kept at all. */
final class Block {
    final int size;
    byte @Nullable [] bytes;
    long fileOffset;
    int references;

    Block(int size) {
        this.size = size;
    }
}
