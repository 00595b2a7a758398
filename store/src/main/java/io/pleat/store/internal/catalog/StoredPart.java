package io.pleat.store.internal.catalog;

import io.pleat.core.store.Segment;
import org.jspecify.annotations.Nullable;

/** A row of {@code pleat_segments} or of {@code pleat_journal}. It has either a segment or data. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record StoredPart(long size, long items, @Nullable Segment segment, byte[] data) {
    public static StoredPart of(Segment segment) {
        return new StoredPart(segment.size(), segment.items(), segment, new byte[0]);
    }

    /** A part in its place. */
    public record Placed(long offset, long firstItem, StoredPart part) {
        public long end() {
            return offset + part.size;
        }

        long endItem() {
            return firstItem + part.items;
        }
    }
}
