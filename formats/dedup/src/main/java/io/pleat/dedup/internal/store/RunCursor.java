package io.pleat.dedup.internal.store;

import io.pleat.core.store.BlobId;
import io.pleat.core.store.Content;
import io.pleat.dedup.internal.packs.Frame;
import io.pleat.dedup.internal.packs.Manifest;
import io.pleat.dedup.internal.packs.PackTable;
import io.pleat.dedup.internal.packs.Run;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Walks forward through a segment, and tells which frames its bytes are in. */
final class RunCursor {
    private static final int CACHED_TABLES = 32;

    static final int MEMORY_BYTES = Manifest.MEMORY_BYTES + CACHED_TABLES * PackTable.MEMORY_BYTES;

    private final Content content;
    private final Manifest manifest;

    /** By the pack's place in the manifest, least recently used first. */
    private final Map<Integer, PackTable> tables = new LinkedHashMap<>(CACHED_TABLES, 0.75f, true);

    private int index;
    private long runStart;
    private long position;

    RunCursor(Content content, StoredSegment segment, long position) {
        this.content = content;
        this.manifest = segment.manifest();
        this.runStart = segment.offset();
        this.position = position;
    }

    long position() {
        return position;
    }

    BlobId pack(int place) {
        return manifest.packs().get(place);
    }

    /** Moves past the next bytes, up to {@code most} and as far as they lie together in one frame. */
    Piece next(int most, int target) throws IOException {
        Run run = manifest.runs().get(index);
        while (position - runStart >= run.totalBytes()) {
            runStart += run.totalBytes();
            run = manifest.runs().get(++index);
        }
        PackTable table = tableOf(run.pack());
        table.check(run);
        int within = (int) ((position - runStart) % run.bytes());
        int from = table.start(run.first()) + within;
        Frame frame = table.frameAt(from);
        int length = Math.min(most, Math.min(run.bytes() - within, frame.plainEnd() - from));
        position += length;
        return new Piece(run.pack(), frame, from - frame.plainStart(), length, target);
    }

    private PackTable tableOf(int pack) throws IOException {
        PackTable table = tables.get(pack);
        if (table == null) {
            table = PackTable.read(content.open(pack(pack)));
            tables.put(pack, table);
            if (tables.size() > CACHED_TABLES) {
                tables.remove(tables.keySet().iterator().next());
            }
        }
        return table;
    }
}
