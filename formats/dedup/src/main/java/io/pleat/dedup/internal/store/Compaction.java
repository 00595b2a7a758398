package io.pleat.dedup.internal.store;

import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.Content;
import io.pleat.core.store.Upkeep;
import io.pleat.dedup.internal.packs.Manifest;
import io.pleat.dedup.internal.packs.Run;
import io.pleat.dedup.internal.store.ManifestSwap.Move;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One pass of giving back the space of dead chunks: mark the live ones, copy them out of packs with many dead ones, and
 * swap the manifests. It deletes nothing; the collector takes a pack once no name uses it. To keep memory fixed, a pass
 * looks at a limited number of packs, in the order of their keys, and the next goes on from there.
 */
public final class Compaction {
    private static final Comparator<BlobId> BY_KEY =
            Comparator.comparingLong(BlobId::high).thenComparingLong(BlobId::low);

    private final Upkeep upkeep;
    private final Sizes sizes;
    private final Workspace workspace;
    private final int mostPacks;
    private final @Nullable BlobId after;
    private final NavigableMap<BlobId, LiveChunks> marked = new TreeMap<>(BY_KEY);
    private final Map<BlobId, Move> moves = new HashMap<>();
    private final Map<BlobId, FormatException> unreadable = new HashMap<>();
    private long met;

    private Compaction(Upkeep upkeep, Sizes sizes, Workspace workspace, int mostPacks, @Nullable BlobId after) {
        this.upkeep = upkeep;
        this.sizes = sizes;
        this.workspace = workspace;
        this.mostPacks = mostPacks;
        this.after = after;
    }

    /** Runs as many passes as the store needs. */
    public static void run(Upkeep upkeep, Sizes sizes, Workspace workspace) throws IOException {
        try (Reservation memory = new Reservation(workspace, "finding dead chunks")) {
            memory.need(2L * Manifest.MEMORY_BYTES + PackFinder.MEMORY_BYTES + FrameBuffer.MEMORY_BYTES);
            int mostPacks = memory.between(sizes.packsPerPass(), 8L * sizes.packsPerPass(), LiveChunks.MEMORY_BYTES);
            BlobId after = null;
            do {
                after = new Compaction(upkeep, sizes, workspace, mostPacks, after).pass();
            } while (after != null);
        }
    }

    /** Returns the last pack that it has looked at, if there may be more. */
    private @Nullable BlobId pass() throws IOException {
        upkeep.forEach(content -> StoredSegment.forEach(content, segment -> mark(segment.manifest(), content.level())));
        for (Level level : Level.values()) {
            copy(level);
        }
        if (!moves.isEmpty()) {
            swap();
        }
        if (!unreadable.isEmpty()) {
            upkeep.forEach(this::reportDamage);
        }
        return marked.size() == mostPacks ? marked.lastKey() : null;
    }

    private void mark(Manifest manifest, Level level) {
        for (BlobId pack : manifest.packs()) {
            if ((after == null || BY_KEY.compare(pack, after) > 0) && !marked.containsKey(pack)) {
                marked.put(pack, new LiveChunks(pack, met++));
                if (marked.size() > mostPacks) {
                    marked.pollLastEntry();
                }
            }
        }
        for (Run run : manifest.runs()) {
            LiveChunks chunks = marked.get(manifest.packs().get(run.pack()));
            if (chunks != null) {
                chunks.add(run, level);
            }
        }
    }

    private void copy(Level level) throws IOException {
        List<LiveChunks> packs = marked.values().stream()
                .filter(chunks -> chunks.level() == level)
                .sorted(Comparator.comparingLong(chunks -> chunks.order))
                .toList();
        if (packs.isEmpty()) {
            return;
        }
        try (PackWriter writer = new PackWriter(upkeep, level, sizes, workspace)) {
            for (LiveChunks chunks : packs) {
                try {
                    chunks.copyIfWorthwhile(upkeep.open(chunks.pack), writer)
                            .ifPresent(target -> moves.put(chunks.pack, new Move(chunks, target)));
                } catch (FormatException e) {
                    if (e.reason() != FormatException.Reason.DATA_LOSS
                            && e.reason() != FormatException.Reason.CORRUPT) {
                        throw e;
                    }
                    unreadable.put(chunks.pack, e);
                }
            }
            writer.finish();
        }
    }

    /** The old packs leave the index last, so that a pass that is cut off has not hidden them from later puts. */
    private void swap() throws IOException {
        Set<BlobId> retired = new HashSet<>(moves.keySet());
        upkeep.forEach(content -> retired.removeAll(ManifestSwap.run(upkeep, content, moves)));
        for (BlobId pack : retired) {
            upkeep.unindex(pack);
        }
    }

    /** A pack that could not be read is damage only if a name still refers to it: another collector may have taken it. */
    private void reportDamage(Content content) throws IOException {
        StoredSegment.forEach(content, segment -> {
            for (BlobId pack : segment.manifest().packs()) {
                FormatException fault = unreadable.get(pack);
                if (fault != null) {
                    throw fault;
                }
            }
        });
    }
}
