package io.pleat.logstream.internal.stored;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.store.Part;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * A segment's note in the catalog. It repeats the blob's seek table and adds the line counts, so that finding a byte or a
 * line takes no read of the blob. Numbers are little-endian.
 *
 * <pre>
 * 01 | (u32 packed size, u32 plain size, u32 line feeds, u32 filter size) for each frame
 * </pre>
 */
final class FrameIndex {
    private static final byte VERSION = 1;
    private static final int ENTRY_BYTES = 16;

    /** Well above what zstd makes of bytes that do not compress. */
    private static final int MAX_PACKED_BYTES = Frame.MAX_BYTES + Frame.MAX_BYTES / 64;

    private static final int MAX_FILTER_BYTES = 128 << 10;

    // The seek table that ends the blob.
    private static final int TABLE_BYTES = 17;
    private static final int TABLE_ENTRY_BYTES = 8;

    private FrameIndex() {}

    /** What a note says of a frame. */
    record Entry(int packedSize, int size, int lines, int filterSize) {
        private boolean isPossible() {
            return packedSize >= 1
                    && packedSize <= MAX_PACKED_BYTES
                    && size >= 1
                    && size <= Frame.MAX_BYTES
                    && lines >= 0
                    && lines <= size
                    && filterSize >= 0
                    && filterSize <= MAX_FILTER_BYTES;
        }
    }

    static byte[] toNote(List<Entry> entries) {
        ByteBuffer note = ByteBuffer.allocate(1 + entries.size() * ENTRY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        note.put(VERSION);
        for (Entry entry : entries) {
            note.putInt(entry.packedSize).putInt(entry.size).putInt(entry.lines).putInt(entry.filterSize);
        }
        return note.array();
    }

    /** A segment's frames. No checksum covers a note, so its numbers must add up to totals that are kept apart. */
    static List<Frame> read(Part segment) throws FormatException {
        List<Entry> entries = entriesOf(segment);
        long filterPosition = ZstdFrames.SKIPPABLE_HEADER_BYTES;
        for (Entry entry : entries) {
            filterPosition += entry.packedSize;
        }
        List<Frame> frames = new ArrayList<>();
        long offset = segment.offset();
        long lines = segment.firstItem();
        long position = 0;
        for (Entry entry : entries) {
            frames.add(new Frame(
                    offset,
                    entry.size,
                    lines,
                    entry.lines,
                    position,
                    entry.packedSize,
                    filterPosition,
                    entry.filterSize));
            offset += entry.size;
            lines += entry.lines;
            position += entry.packedSize;
            filterPosition += entry.filterSize;
        }
        long blobSize = filterPosition + TABLE_BYTES + TABLE_ENTRY_BYTES * (frames.size() + 1L);
        if (offset != segment.end()
                || lines != segment.firstItem() + segment.items()
                || blobSize != segment.data().size()) {
            throw damaged(segment);
        }
        return frames;
    }

    private static List<Entry> entriesOf(Part segment) throws FormatException {
        ByteBuffer note =
                ByteBuffer.wrap(requireNonNull(segment.segment()).note()).order(ByteOrder.LITTLE_ENDIAN);
        if (note.remaining() % ENTRY_BYTES != 1 || note.get() != VERSION) {
            throw damaged(segment);
        }
        List<Entry> entries = new ArrayList<>();
        while (note.hasRemaining()) {
            Entry entry = new Entry(note.getInt(), note.getInt(), note.getInt(), note.getInt());
            if (!entry.isPossible()) {
                throw damaged(segment);
            }
            entries.add(entry);
        }
        return entries;
    }

    private static FormatException damaged(Part segment) {
        return new FormatException(Reason.CORRUPT, "a segment's list of frames does not fit it", segment.offset());
    }
}
