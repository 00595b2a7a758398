package io.pleat.core.store;

/**
 * A stretch of a name's content that is kept in a blob.
 *
 * @param blob what the format reads first
 * @param size how many plain bytes it stands for; at least 1
 * @param items how many lines, states or records it has
 * @param note up to {@link #MAX_NOTE_BYTES} of the format's own, kept in the catalog
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Segment(BlobId blob, long size, long items, byte[] note) {
    public static final int MAX_NOTE_BYTES = 4096;

    public Segment {
        if (size < 1 || items < 0 || note.length > MAX_NOTE_BYTES) {
            throw new IllegalArgumentException("a segment needs plain bytes, and a short note");
        }
    }

    public Segment(BlobId blob, long size, long items) {
        this(blob, size, items, new byte[0]);
    }
}
