package io.pleat.dedup.internal.store;

import io.pleat.core.internal.Workers;
import io.pleat.core.store.Draft;
import io.pleat.dedup.internal.packs.Manifest;
import io.pleat.dedup.internal.packs.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Joins a put's chunks into runs, and adds a segment to the draft whenever a manifest is full. */
final class ManifestWriter {
    /** One is filled while the one before it waits for its packs. */
    static final int MEMORY_BYTES = 2 * Manifest.MEMORY_BYTES;

    private final Draft draft;
    private final PackWriter packWriter;
    private final int mostRuns;
    private final Map<Pack, Integer> packs = new LinkedHashMap<>();
    private final List<Run> runs = new ArrayList<>();
    private Future<?> stored = CompletableFuture.completedFuture(true);

    // The run that is growing.
    private @Nullable Pack pack;
    private int first;
    private int count;
    private int bytes;
    private int times;

    ManifestWriter(Draft draft, PackWriter packWriter, Sizes sizes) {
        this.draft = draft;
        this.packWriter = packWriter;
        this.mostRuns = sizes.manifestRuns();
    }

    void add(Place place, int size) throws IOException {
        boolean samePack = place.pack().equals(pack);
        if (samePack && times == 1 && place.chunk() == first + count) {
            count++;
            bytes += size;
        } else if (samePack && count == 1 && place.chunk() == first && times < Integer.MAX_VALUE) {
            times++;
        } else {
            endRun();
            if (runs.size() == mostRuns || packs.size() == Manifest.MAX_PACKS) {
                endManifest();
            }
            pack = place.pack();
            first = place.chunk();
            count = 1;
            bytes = size;
            times = 1;
        }
    }

    /** Returns when the draft has every segment, and all their packs are durable. */
    void finish() throws IOException {
        endRun();
        if (!runs.isEmpty()) {
            endManifest();
        }
        Workers.await(stored);
    }

    private void endRun() {
        if (pack != null) {
            runs.add(new Run(packs.computeIfAbsent(pack, unused -> packs.size()), first, count, bytes, times));
        }
    }

    /** A manifest names its packs by their ids, so it is written after them. */
    private void endManifest() throws IOException {
        Workers.await(stored);
        List<Pack> itsPacks = List.copyOf(packs.keySet());
        List<Run> itsRuns = List.copyOf(runs);
        packs.clear();
        runs.clear();
        stored = packWriter.afterPacks(() -> {
            Manifest manifest = new Manifest(itsPacks.stream().map(Pack::id).toList(), itsRuns);
            manifest.packs().forEach(draft::use);
            draft.add(manifest.store(draft));
        });
    }
}
