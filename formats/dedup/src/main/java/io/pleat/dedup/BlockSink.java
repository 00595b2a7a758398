package io.pleat.dedup;

import io.pleat.dedup.internal.chunks.Batch;
import java.io.IOException;

/** Takes a stream's blocks, in order. */
interface BlockSink {
    /** {@code distance} is how many entries back the same block is, or 0 for a new one. */
    void accept(Batch batch, int block, long distance) throws IOException;

    default void finish() throws IOException {}

    default void close() throws IOException {}
}
