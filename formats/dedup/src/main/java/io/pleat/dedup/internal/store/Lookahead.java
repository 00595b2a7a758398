package io.pleat.dedup.internal.store;

import io.pleat.dedup.internal.chunks.Batch;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A stretch of a put's chunks that waits while the index is asked. It keeps the bytes of those that have no place yet. */
final class Lookahead {
    private static final int MOST_CHUNKS = 4096;
    private static final int BYTES_PER_CHUNK = Batch.HASH_BYTES + 2 * Integer.BYTES + 4 * Long.BYTES;

    private final byte[] data;
    private final byte[] hashes = new byte[MOST_CHUNKS * Batch.HASH_BYTES];
    private final int[] offsets = new int[MOST_CHUNKS];
    private final int[] sizes = new int[MOST_CHUNKS];
    private final @Nullable Place[] places = new Place[MOST_CHUNKS];
    private int chunks;
    private int used;

    /** Stores a chunk that has been found nowhere. */
    interface Writer {
        Place write(byte[] data, int offset, int length, byte[] hash, int hashAt) throws IOException;
    }

    Lookahead(int dataBytes) {
        data = new byte[dataBytes];
    }

    static long memoryBytes(int dataBytes) {
        return dataBytes + (long) MOST_CHUNKS * BYTES_PER_CHUNK;
    }

    boolean hasRoom(int bytes) {
        return chunks < MOST_CHUNKS && bytes <= data.length - used;
    }

    void add(Batch batch, int block, @Nullable Place place) {
        sizes[chunks] = batch.length(block);
        places[chunks] = place;
        if (place == null) {
            System.arraycopy(
                    batch.hashes, block * Batch.HASH_BYTES, hashes, chunks * Batch.HASH_BYTES, Batch.HASH_BYTES);
            System.arraycopy(batch.data, batch.start(block), data, used, sizes[chunks]);
            offsets[chunks] = used;
            used += sizes[chunks];
        }
        chunks++;
    }

    /** Gives places to the chunks that are known by now. Returns the keys to ask for on behalf of the rest. */
    long[] resolve(PackFinder finder) throws IOException {
        Sample unknown = Sample.toAsk();
        for (int i = 0; i < chunks; i++) {
            if (placeOf(i, finder) == null) {
                unknown.offer(hashes, i);
            }
        }
        return unknown.keys();
    }

    /** Stores the chunks that are still unknown, lists all in the manifest, and is then empty. */
    void settle(PackFinder finder, Writer writer, ManifestWriter manifest) throws IOException {
        for (int i = 0; i < chunks; i++) {
            Place place = placeOf(i, finder);
            manifest.add(
                    place != null ? place : writer.write(data, offsets[i], sizes[i], hashes, i * Batch.HASH_BYTES),
                    sizes[i]);
        }
        chunks = 0;
        used = 0;
    }

    private @Nullable Place placeOf(int chunk, PackFinder finder) throws IOException {
        if (places[chunk] == null) {
            places[chunk] = finder.find(hashes, chunk * Batch.HASH_BYTES);
        }
        return places[chunk];
    }
}
