package io.pleat.savestream.internal.series;

import io.pleat.core.store.BlobId;
import io.pleat.savestream.internal.states.Pages;
import java.io.IOException;

/**
 * Blocks with ids in a row, which are compressed and fetched together.
 *
 * @param offset where its zstd frame starts in the blob
 */
record BlockGroup(BlobId blob, long offset, int packedBytes, long firstId, int count) {
    /** What one frame of {@code ZstdWriter.Tuning.BLOCKS} holds. */
    static final int MOST_BLOCKS = 1 << 14;

    /** Stands for the blob that is being written, whose id is known only afterwards. */
    static final BlobId OWN_BLOB = new BlobId(0, 0, 0);

    /** Reads one that {@code holder} lists. */
    static BlockGroup read(FieldReader in, BlobId holder) throws IOException {
        BlobId blob = in.blob().orElse(holder);
        long offset = in.number(0, blob.size());
        int packedBytes = (int) in.number(1, Math.min(blob.size() - offset, 2 * MOST_BLOCKS * Pages.BLOCK_BYTES));
        return new BlockGroup(
                blob, offset, packedBytes, in.number(1, BlockRuns.MOST_ID), (int) in.number(1, MOST_BLOCKS));
    }

    void write(FieldWriter out) throws IOException {
        out.blob(blob.equals(OWN_BLOB) ? null : blob)
                .number(offset)
                .number(packedBytes)
                .number(firstId)
                .number(count);
    }

    /** The same group, once the blob that was being written has its id. */
    BlockGroup finishedIn(BlobId written) {
        return blob.equals(OWN_BLOB) ? new BlockGroup(written, offset, packedBytes, firstId, count) : this;
    }

    int plainBytes() {
        return count * Pages.BLOCK_BYTES;
    }

    long endId() {
        return firstId + count;
    }

    boolean has(long id) {
        return id >= firstId && id < endId();
    }
}
