package io.pleat.dedup.internal.store;

import io.pleat.core.internal.Bytes;
import io.pleat.dedup.internal.chunks.Batch;
import io.pleat.dedup.internal.packs.PackTableBuilder;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The hashes of a set of chunks that go into the index, or that it is asked for. Both are the smallest of their set, so two
 * sets that overlap choose some of the same, however small they are. A hash is known there by its first eight bytes.
 */
final class Sample {
    private static final int ONE_IN = 256;

    /** So that a small pack is found too, even by input that has only some of its chunks. */
    private static final int LEAST_INDEXED = 8;

    private static final int ASKED = 64;

    private final NavigableSet<Long> keys = new TreeSet<>();
    private final int most;

    private Sample(int most) {
        this.most = most;
    }

    /** The keys under which a pack is indexed. */
    static long[] toIndex(PackTableBuilder table) {
        Sample sample = new Sample(Math.max(LEAST_INDEXED, table.chunks() / ONE_IN));
        for (int chunk = 0; chunk < table.chunks(); chunk++) {
            sample.offer(table.hashes(), chunk);
        }
        return sample.keys();
    }

    /** An empty sample for one query. */
    static Sample toAsk() {
        return new Sample(ASKED);
    }

    void offer(byte[] hashes, int chunk) {
        long key = Bytes.getLong(hashes, chunk * Batch.HASH_BYTES);
        if ((keys.size() < most || key < keys.last()) && keys.add(key) && keys.size() > most) {
            keys.pollLast();
        }
    }

    long[] keys() {
        return keys.stream().mapToLong(Long::longValue).toArray();
    }
}
