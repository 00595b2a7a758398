package io.pleat.dedup.internal.store;

import com.github.luben.zstd.ZstdDecompressCtx;
import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import io.pleat.dedup.internal.chunks.Batch;
import io.pleat.dedup.internal.packs.Frame;
import io.pleat.dedup.internal.packs.PackTable;
import io.pleat.dedup.internal.packs.Run;
import java.io.IOException;
import java.util.BitSet;
import java.util.Optional;

/** The chunks of one pack that names use. A copy keeps their order, so each run stays one run. */
final class LiveChunks {
    static final int MEMORY_BYTES = PackTable.MAX_CHUNKS / Byte.SIZE + 512;

    /** A pack is rewritten once this much of it is dead. So at most four bytes are copied for each that is freed. */
    private static final double DEAD_SHARE = 0.2;

    final BlobId pack;

    /** When it was first met. Copying in this order keeps a name's chunks together. */
    final long order;

    private final BitSet live = new BitSet(PackTable.MAX_CHUNKS);
    private Level level = Level.FAST;

    LiveChunks(BlobId pack, long order) {
        this.pack = pack;
        this.order = order;
    }

    void add(Run run, Level nameLevel) {
        live.set(run.first(), run.end());
        level = nameLevel == Level.BEST ? nameLevel : level;
    }

    /** The best level of any name that uses them. */
    Level level() {
        return level;
    }

    boolean hasAll(Run run) {
        return live.nextClearBit(run.first()) >= run.end();
    }

    /** How many of them come before a chunk. */
    int countBefore(int chunk) {
        return live.get(0, chunk).cardinality();
    }

    /** Copies them to one pack if enough of theirs is dead, and returns the new place of the first. */
    Optional<Place> copyIfWorthwhile(Blob blob, PackWriter writer) throws IOException {
        PackTable table = PackTable.read(blob);
        if (live.length() > table.chunks()) {
            throw new FormatException(FormatException.Reason.CORRUPT, "a manifest's run does not fit its pack");
        }
        double storedBytes =
                live.stream().mapToDouble(chunk -> storedBytes(table, chunk)).sum();
        if (storedBytes > (1 - DEAD_SHARE) * table.framesEnd()) {
            return Optional.empty();
        }
        writer.makeRoom(live.cardinality(), live.stream().map(table::size).sum());
        Place first = writer.next();
        copy(blob, table, writer);
        return Optional.of(first);
    }

    /** A chunk's share of its frame. */
    private static double storedBytes(PackTable table, int chunk) {
        Frame frame = table.frameAt(table.start(chunk));
        return (double) table.size(chunk) * frame.packedBytes() / frame.plainBytes();
    }

    private void copy(Blob blob, PackTable table, PackWriter writer) throws IOException {
        byte[] hashes = table.readHashes(blob);
        byte[] packed = new byte[Frame.MAX_PACKED_BYTES];
        byte[] plain = new byte[Frame.MAX_PLAIN_BYTES];
        try (ZstdDecompressCtx zstd = new ZstdDecompressCtx()) {
            int unpacked = -1;
            for (int chunk = live.nextSetBit(0); chunk >= 0; chunk = live.nextSetBit(chunk + 1)) {
                Frame frame = table.frameAt(table.start(chunk));
                if (frame.position() != unpacked) {
                    blob.read(frame.position(), packed, 0, frame.packedBytes());
                    frame.unpack(zstd, packed, 0, plain);
                    unpacked = frame.position();
                }
                writer.add(
                        plain,
                        table.start(chunk) - frame.plainStart(),
                        table.size(chunk),
                        hashes,
                        chunk * Batch.HASH_BYTES);
            }
        }
    }
}
