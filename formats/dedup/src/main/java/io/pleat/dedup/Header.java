package io.pleat.dedup;

/**
 * The start of a stream. Every number in the format is a UvarInt: base 128, least significant first.
 *
 * <pre>
 * header   format (1 or 2) | max block size | max length (format 2 only)
 * entry    0 | max block size - size | bytes          a new block
 *          offset                                     the same as the entry this far back
 * end      2^64 - 1 | max block size - size | bytes | 0
 * </pre>
 *
 * In format 1 the bytes are in a file of their own, and the rest is the index.
 *
 * @param indexed whether this is format 1
 * @param maxBlockBytes the largest block
 * @param reachEntries the largest offset
 */
record Header(boolean indexed, long maxBlockBytes, long reachEntries) {
    static final int SMALLEST_MAX_BLOCK = 512;
    static final long END = -1;

    /** What the declared reach could hold at worst, which is what the Go reader allocates. */
    long reachBytes() {
        return reachEntries > Long.MAX_VALUE / maxBlockBytes ? Long.MAX_VALUE : reachEntries * maxBlockBytes;
    }
}
