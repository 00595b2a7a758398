package io.pleat.dedup.internal.store;

import io.pleat.dedup.internal.packs.Manifest;
import io.pleat.dedup.internal.packs.PackTable;

/**
 * How large the pieces of the work are. Tests make them small, to reach every boundary with little data.
 *
 * @param packChunks the most chunks in a pack
 * @param manifestRuns the most runs in a manifest
 * @param cachedChunks how many chunks a put knows at once; twice as many if memory is to spare
 * @param lookaheadBytes how many bytes of unknown chunks a put gathers before it asks the index
 * @param windowBytes how much a read assembles at once; up to eight times as much if memory is to spare
 * @param packsPerPass how many packs one pass of a compaction looks at; up to eight times as many if memory is to spare
 */
public record Sizes(
        int packChunks, int manifestRuns, int cachedChunks, int lookaheadBytes, int windowBytes, int packsPerPass) {
    public static final Sizes USUAL =
            new Sizes(PackTable.MAX_CHUNKS, Manifest.MAX_RUNS, 1 << 17, 3 << 20, 4 << 20, 2048);
}
