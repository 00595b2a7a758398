package io.pleat.dedup.internal.store;

import io.pleat.core.internal.Bytes;
import io.pleat.dedup.internal.chunks.Batch;
import java.util.Arrays;

/**
 * Chooses the hashes that go into the index, and those that it is asked for. Both are the smallest of their set, so two
 * sets that overlap choose some of the same, however small they are. A hash is known there by its first eight bytes.
 */
final class Samples {
    private static final int ONE_IN = 256;

    /** So that a small pack is found too, even by input that has only some of its chunks. */
    private static final int LEAST_INDEXED = 8;

    private static final int ASKED = 64;

    private Samples() {}

    static long key(byte[] hashes, int chunk) {
        return Bytes.getLong(hashes, chunk * Batch.HASH_BYTES);
    }

    /** The keys under which a pack with these hashes is indexed. */
    static long[] toIndex(byte[] hashes) {
        long[] keys = new long[hashes.length / Batch.HASH_BYTES];
        Arrays.setAll(keys, chunk -> key(hashes, chunk));
        return smallest(keys, keys.length, Math.max(LEAST_INDEXED, keys.length / ONE_IN));
    }

    /** Those of the first {@code count} keys that are worth asking for. It reorders them. */
    static long[] toAsk(long[] keys, int count) {
        return smallest(keys, count, ASKED);
    }

    private static long[] smallest(long[] keys, int count, int most) {
        Arrays.sort(keys, 0, count);
        return Arrays.stream(keys, 0, count).distinct().limit(most).toArray();
    }
}
