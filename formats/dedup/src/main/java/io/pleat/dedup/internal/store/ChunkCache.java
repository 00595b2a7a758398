package io.pleat.dedup.internal.store;

import io.pleat.dedup.internal.chunks.RecentBlocks;
import org.jspecify.annotations.Nullable;

/** The places of the chunks that a put has lately written or read of. Its size is fixed: the oldest are forgotten. */
final class ChunkCache {
    static final long BYTES_PER_CHUNK = RecentBlocks.memoryBytes(2) / 2 + Long.BYTES + Character.BYTES;

    private final RecentBlocks hashes;
    private final Pack[] packs;
    private final char[] chunks;

    ChunkCache(int capacity) {
        hashes = new RecentBlocks(capacity);
        packs = new Pack[capacity];
        chunks = new char[capacity];
    }

    int capacity() {
        return packs.length;
    }

    /** How many chunks have been added so far. */
    long added() {
        return hashes.entries();
    }

    /** Whether it still has all that was added since {@link #added} gave this number. */
    boolean hasAllSince(long added) {
        return added() - added <= capacity();
    }

    @Nullable
    Place find(byte[] hash, int at) {
        long entry = hashes.find(hash, at);
        return entry == 0 ? null : new Place(packs[slot(entry)], chunks[slot(entry)]);
    }

    void add(byte[] hash, int at, Place place) {
        hashes.add(hash, at);
        packs[slot(added())] = place.pack();
        chunks[slot(added())] = (char) place.chunk();
    }

    private int slot(long entry) {
        return (int) (entry % packs.length);
    }
}
