package io.pleat.dedup.internal.store;

import static java.util.Objects.requireNonNull;

import io.pleat.core.store.BlobId;
import io.pleat.core.store.Content;
import io.pleat.core.store.Upkeep;
import io.pleat.dedup.internal.packs.Manifest;
import io.pleat.dedup.internal.packs.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Points one name's manifests at the packs to which its chunks have moved, one segment at a time. */
final class ManifestSwap {
    private final Upkeep upkeep;
    private final Content content;
    private final Map<BlobId, Move> moves;

    /** For each moved pack that the name can let go of: where the last segment starts that refers to it. */
    private final Map<BlobId, Long> lastUse = new HashMap<>();

    private final Set<BlobId> kept = new HashSet<>();
    private boolean overtaken;

    private ManifestSwap(Upkeep upkeep, Content content, Map<BlobId, Move> moves) {
        this.upkeep = upkeep;
        this.content = content;
        this.moves = moves;
    }

    /** Returns the moved packs that the name keeps, because it was put meanwhile and uses chunks that were not copied. */
    static Set<BlobId> run(Upkeep upkeep, Content content, Map<BlobId, Move> moves) throws IOException {
        ManifestSwap swap = new ManifestSwap(upkeep, content, moves);
        StoredSegment.forEach(content, swap::survey);
        swap.lastUse.keySet().removeAll(swap.kept);
        if (!swap.lastUse.isEmpty()) {
            StoredSegment.forEach(content, swap::swap);
        }
        return swap.kept;
    }

    private void survey(StoredSegment segment) {
        for (Run run : segment.manifest().runs()) {
            BlobId pack = segment.manifest().packs().get(run.pack());
            Move move = moves.get(pack);
            if (move != null && move.chunks().hasAll(run)) {
                lastUse.put(pack, segment.offset());
            } else if (move != null) {
                kept.add(pack);
            }
        }
    }

    /** A pack is released with the last segment that refers to it, so a crash between two swaps harms nothing. */
    private void swap(StoredSegment segment) throws IOException {
        List<BlobId> packs = segment.manifest().packs();
        if (overtaken || packs.stream().noneMatch(lastUse::containsKey)) {
            return;
        }
        List<BlobId> newPacks = new ArrayList<>();
        Set<BlobId> used = new HashSet<>();
        Set<BlobId> released = new HashSet<>();
        for (BlobId pack : packs) {
            Long last = lastUse.get(pack);
            BlobId now = last == null ? pack : moveOf(pack).target().pack().id();
            newPacks.add(now);
            if (last != null) {
                used.add(now);
            }
            if (last != null && last == segment.offset()) {
                released.add(pack);
            }
        }
        List<Run> runs = new ArrayList<>();
        for (Run run : segment.manifest().runs()) {
            BlobId pack = packs.get(run.pack());
            runs.add(lastUse.containsKey(pack) ? moveOf(pack).apply(run) : run);
        }
        overtaken =
                !upkeep.replace(content, segment.offset(), new Manifest(newPacks, runs).store(upkeep), used, released);
    }

    private Move moveOf(BlobId pack) {
        return requireNonNull(moves.get(pack));
    }

    /** The live chunks of a pack have been copied, and the first of them is now at {@code target}. */
    record Move(LiveChunks chunks, Place target) {
        /** The same chunks in the new pack, which takes the old one's place in the manifest's list. */
        Run apply(Run run) {
            return new Run(
                    run.pack(),
                    target.chunk() + chunks.countBefore(run.first()),
                    run.count(),
                    run.bytes(),
                    run.times());
        }
    }
}
