package io.pleat.savestream.internal.series;

import com.github.luben.zstd.ZstdCompressCtx;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compresses and fetches the manifests of a series, and keeps the last base. Not thread-safe. */
final class Manifests {
    /** The fastest level that finds the matches in a dictionary of megabytes. */
    private static final int LEVEL = 7;

    private static final int CONTEXT_BYTES = 16 << 20;
    private static final byte[] NO_DICTIONARY = {};

    private final Function<BlobId, Blob> blobs;
    private final Allowance memory;
    private final Allowance runMemory;
    private final Allowance baseMemory;
    private @Nullable BlobId baseId;
    private byte[] base = NO_DICTIONARY;

    Manifests(Function<BlobId, Blob> blobs, Workspace workspace) {
        this.blobs = blobs;
        this.memory = new Allowance(workspace, "a state's manifest");
        this.runMemory = new Allowance(workspace, "a state's list of blocks");
        this.baseMemory = new Allowance(workspace, "an earlier state's manifest");
    }

    /** An empty list, whose memory counts until the next is asked for. */
    BlockRuns newRuns() {
        return new BlockRuns(runMemory);
    }

    Manifest read(BlobId id, PackedManifest place) throws IOException {
        byte[] dictionary = place.base() == null ? NO_DICTIONARY : base(place.base());
        memory.cover((long) Manifest.MEMORY_PER_BYTE * place.plainBytes() + place.packedBytes());
        return Manifest.parse(fetch(id, place, dictionary), id, runMemory);
    }

    /**
     * Writes a manifest at {@code offset} of its blob. The further a series has come from a base, the less that saves.
     * A manifest becomes the next base when it would raise the average size of those that share the present one.
     */
    PackedManifest write(Manifest manifest, @Nullable StoredState previous, OutputStream blob, long offset)
            throws IOException {
        if (manifest.mostBytes() > Manifest.MOST_BYTES) {
            throw new LimitException("bytes of a state's manifest", manifest.mostBytes(), Manifest.MOST_BYTES);
        }
        memory.cover(Manifest.MEMORY_PER_BYTE * manifest.mostBytes() + CONTEXT_BYTES);
        byte[] plain = manifest.toBytes();
        if (previous != null) {
            PackedManifest last = previous.footer().manifest();
            BlobId shared = Objects.requireNonNullElse(last.base(), previous.blob());
            byte[] packed = compress(plain, base(shared));
            if (packed.length < last.sharedBytes() / last.sharers()) {
                blob.write(packed);
                return new PackedManifest(
                        offset,
                        packed.length,
                        plain.length,
                        shared,
                        last.sharers() + 1,
                        last.sharedBytes() + packed.length);
            }
        }
        byte[] packed = compress(plain, NO_DICTIONARY);
        blob.write(packed);
        return new PackedManifest(offset, packed.length, plain.length, null, 1, packed.length);
    }

    private byte[] base(BlobId id) throws IOException {
        if (!id.equals(baseId)) {
            PackedManifest place = Footer.read(id, blobs.apply(id)).manifest();
            // Twice, since zstd copies a dictionary.
            baseMemory.cover(2L * place.plainBytes() + place.packedBytes());
            base = fetch(id, place, NO_DICTIONARY);
            baseId = id;
        }
        return base;
    }

    private byte[] fetch(BlobId id, PackedManifest place, byte[] dictionary) throws IOException {
        return StoredFrames.fetch(blobs.apply(id), place.offset(), place.packedBytes(), place.plainBytes(), dictionary);
    }

    private static byte[] compress(byte[] plain, byte[] dictionary) {
        try (ZstdCompressCtx context = new ZstdCompressCtx()) {
            context.setLevel(LEVEL).setChecksum(true);
            if (dictionary.length > 0) {
                context.loadDict(dictionary);
            }
            return context.compress(plain);
        }
    }
}
