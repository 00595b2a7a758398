package io.pleat.core.store;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of a name's content as it is stored: a segment, or a row of the journal.
 *
 * @param offset where its plain bytes start in the content
 * @param size how many there are
 * @param firstItem how many items come before it
 * @param items how many it has
 * @param data the segment's blob, or the row's bytes
 * @param segment what the format gave for it; null for a row of the journal
 */
public record Part(
        long offset,
        long size,
        long firstItem,
        long items,
        Blob data,
        @Nullable Segment segment) {
    public long end() {
        return offset + size;
    }
}
