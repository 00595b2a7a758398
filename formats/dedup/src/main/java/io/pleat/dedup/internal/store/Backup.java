package io.pleat.dedup.internal.store;

import io.pleat.core.Workspace;
import io.pleat.core.store.Draft;
import io.pleat.dedup.DedupOptions;
import io.pleat.dedup.internal.chunks.Batch;
import io.pleat.dedup.internal.chunks.ChunkPipeline;
import java.io.IOException;
import java.io.InputStream;

/**
 * One put. Chunks that are not in the cache wait in two stretches. When the newer is full, the index is asked about it,
 * and only then is the older one stored. So a pack that is found also serves the chunks just before the one that hit.
 */
public final class Backup {
    /** People keep stores of chunks, and other cuts would match none of them. */
    private static final DedupOptions CUTS = DedupOptions.DEFAULT;

    private static final int MOST_TABLES_AT_ONCE = 32;

    private final ChunkCache cache;
    private final PackFinder finder;
    private final PackWriter packs;
    private final ManifestWriter manifest;
    private Lookahead older;
    private Lookahead newer;

    private Backup(Draft draft, PackWriter packs, Sizes sizes, Reservation memory, Workspace workspace)
            throws IOException {
        memory.need(ChunkPipeline.memoryBytes(CUTS)
                + 2 * Lookahead.memoryBytes(sizes.lookaheadBytes())
                + PackFinder.MEMORY_BYTES
                + ManifestWriter.MEMORY_BYTES);
        this.cache = new ChunkCache(
                memory.between(sizes.cachedChunks(), 2L * sizes.cachedChunks(), ChunkCache.BYTES_PER_CHUNK));
        this.finder = new PackFinder(draft, cache, workspace);
        this.packs = packs;
        this.manifest = new ManifestWriter(draft, packs, sizes);
        this.older = new Lookahead(sizes.lookaheadBytes());
        this.newer = new Lookahead(sizes.lookaheadBytes());
    }

    /** Adds all of {@code plain} to the draft. */
    public static void run(InputStream plain, Draft draft, Sizes sizes, Workspace workspace) throws IOException {
        try (Reservation memory = new Reservation(workspace, "finding the chunks that are stored already");
                PackWriter packs = new PackWriter(draft, draft.level(), sizes, workspace)) {
            Backup backup = new Backup(draft, packs, sizes, memory, workspace);
            ChunkPipeline pipeline = new ChunkPipeline(CUTS, backup::add);
            pipeline.transferFrom(plain);
            pipeline.finish();
            backup.finish();
        }
    }

    private void add(Batch batch, int block) throws IOException {
        if (!newer.hasRoom(batch.length(block))) {
            advance();
        }
        newer.add(batch, block, finder.find(batch.hashes, block * Batch.HASH_BYTES));
    }

    private void finish() throws IOException {
        advance();
        advance();
        manifest.finish();
    }

    private void advance() throws IOException {
        search(newer);
        Lookahead settled = older;
        settled.settle(finder, this::store, manifest);
        older = newer;
        newer = settled;
    }

    /** Loads tables while chunks are unknown, but not so many that they would push each other out of the cache. */
    private void search(Lookahead chunks) throws IOException {
        long most = cache.added() + cache.capacity() / 2;
        long[] keys = chunks.resolve(finder);
        for (int tables = 0;
                keys.length > 0 && tables < MOST_TABLES_AT_ONCE && cache.added() < most && finder.loadNext(keys);
                tables++) {
            keys = chunks.resolve(finder);
        }
    }

    private Place store(byte[] data, int offset, int length, byte[] hash, int hashAt) throws IOException {
        packs.makeRoom(1, length);
        Place place = packs.next();
        packs.add(data, offset, length, hash, hashAt);
        cache.add(hash, hashAt, place);
        return place;
    }
}
