package io.pleat.dedup;

import java.io.IOException;

/**
 * One block of an input.
 *
 * @param offset where it starts
 * @param length its size
 * @param sha256 its hash, in lower-case hexadecimal
 * @param isNew whether no equal block lies within reach before it
 */
public record Chunk(long offset, int length, String sha256, boolean isNew) {
    /** Takes an input's blocks, in order. */
    @FunctionalInterface
    public interface Listener {
        void accept(Chunk chunk) throws IOException;
    }
}
