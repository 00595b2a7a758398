package io.pleat.dedup.internal.store;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobAccess;
import io.pleat.core.store.BlobId;
import io.pleat.dedup.internal.chunks.Batch;
import io.pleat.dedup.internal.packs.PackTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stored packs that have a put's chunks: through the sampled index, and then among the packs that were written
 * next to those. Their tables go into the cache. A pack that it misses costs space, and nothing else.
 */
final class PackFinder {
    static final int MEMORY_BYTES =
            Reservation.BLOB_READ_BYTES + PackTable.MEMORY_BYTES + PackTable.MAX_CHUNKS * Batch.HASH_BYTES;

    private static final int MOST_LEADS = 16;

    private final BlobAccess blobs;
    private final ChunkCache cache;
    private final Workspace workspace;
    private final Map<BlobId, Loaded> loaded = new HashMap<>();

    /** The packs that have lately proved useful, and whose neighbours have not been asked for. */
    private final Deque<BlobId> leads = new ArrayDeque<>();

    private final Deque<BlobId> neighbours = new ArrayDeque<>();

    /** {@code since} is how many chunks the cache had been given before this pack's. */
    private record Loaded(Pack pack, long since) {}

    PackFinder(BlobAccess blobs, ChunkCache cache, Workspace workspace) {
        this.blobs = blobs;
        this.cache = cache;
        this.workspace = workspace;
    }

    /** Loads one more table that may have chunks with these keys. Returns false if there is none to try. */
    boolean loadNext(long[] keys) throws IOException {
        for (BlobId hit : blobs.find(keys)) {
            if (load(hit)) {
                return true;
            }
        }
        while (!neighbours.isEmpty() || !leads.isEmpty()) {
            if (neighbours.isEmpty()) {
                neighbours.addAll(blobs.neighbours(leads.removeLast()));
            } else if (load(neighbours.removeLast())) {
                return true;
            }
        }
        return false;
    }

    /** Where a chunk with this hash is, if the cache knows and the put may rely on that pack. */
    @Nullable
    Place find(byte[] hash, int at) throws IOException {
        Place place = cache.find(hash, at);
        if (place == null) {
            return null;
        }
        Pack pack = place.pack();
        if (pack.state == Pack.State.UNCHECKED) {
            pack.state = blobs.pin(pack.id()) && isWhole(pack.id()) ? Pack.State.SOUND : Pack.State.REFUSED;
            leads.add(pack.id());
            if (leads.size() > MOST_LEADS) {
                leads.removeFirst();
            }
        }
        return pack.state == Pack.State.SOUND ? place : null;
    }

    private boolean load(BlobId id) throws IOException {
        Loaded before = loaded.get(id);
        if (before != null && (before.pack().state == Pack.State.REFUSED || cache.hasAllSince(before.since()))) {
            return false;
        }
        Pack pack = before == null ? new Pack(id) : before.pack();
        loaded.put(id, new Loaded(pack, cache.added()));
        byte[] hashes;
        try {
            Blob blob = blobs.open(id);
            hashes = PackTable.read(blob).readHashes(blob);
        } catch (FormatException e) {
            // It is not pinned yet, so the collector may have taken it.
            pack.state = Pack.State.REFUSED;
            return false;
        }
        for (int at = 0; at < hashes.length; at += Batch.HASH_BYTES) {
            Place known = cache.find(hashes, at);
            boolean keep = known != null && known.pack().state == Pack.State.SOUND;
            cache.add(hashes, at, keep ? requireNonNull(known) : new Place(pack, at / Batch.HASH_BYTES));
        }
        return true;
    }

    /**
     * Reads all of a pack against the store's checksums. This is the last moment at which the put has those bytes itself,
     * and a new backup must not inherit the damage of an old one.
     */
    private boolean isWhole(BlobId id) throws IOException {
        try (InputStream bytes = blobs.open(id).open()) {
            bytes.transferTo(OutputStream.nullOutputStream());
            return true;
        } catch (FormatException e) {
            workspace.warn("an earlier copy of this data is damaged, so it was stored again: " + e.getMessage());
            return false;
        }
    }
}
