package io.pleat.savestream.internal.series;

import io.pleat.core.internal.Bytes;
import io.pleat.core.store.BlobId;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Where a manifest lies in its blob, and how it is compressed. Manifests are much alike, so most have that of an earlier
 * state, their base, as zstd's dictionary. A base has no base itself, so there is no chain to follow.
 *
 * @param sharers how many states have had this base so far, the base's own included
 * @param sharedBytes the packed size of their manifests
 */
record PackedManifest(
        long offset,
        int packedBytes,
        int plainBytes,
        @Nullable BlobId base,
        long sharers,
        long sharedBytes) {
    static PackedManifest read(FieldReader in, long end) throws IOException {
        long offset = in.number(0, end);
        return new PackedManifest(
                offset,
                (int) in.number(1, Math.min(end - offset, Bytes.MAX_ARRAY)),
                (int) in.number(1, Manifest.MOST_BYTES),
                in.blob().orElse(null),
                in.number(1, BlockRuns.MOST_ID),
                in.number(1, BlockRuns.MOST_ID));
    }

    void write(FieldWriter out) throws IOException {
        out.number(offset)
                .number(packedBytes)
                .number(plainBytes)
                .blob(base)
                .number(sharers)
                .number(sharedBytes);
    }
}
