package io.pleat.logstream.internal.stored;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.compression.SeekTable;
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
 * 01 | (u32 packed size, u32 plain size, u32 line feeds) for each frame
 * </pre>
 */
final class FrameIndex {
    private static final byte VERSION = 1;
    private static final int ENTRY_BYTES = 12;

    /** Well above what zstd makes of bytes that do not compress. */
    private static final int MAX_PACKED_BYTES = Frame.MAX_BYTES + Frame.MAX_BYTES / 64;

    // The seek table that ends the blob.
    private static final int TABLE_BYTES = 17;
    private static final int TABLE_ENTRY_BYTES = 8;

    private final List<Entry> entries = new ArrayList<>();

    private record Entry(int size, int lines) {}

    void add(int size, int lines) {
        entries.add(new Entry(size, lines));
    }

    long lines() {
        return entries.stream().mapToLong(Entry::lines).sum();
    }

    byte[] toNote(SeekTable table) {
        ByteBuffer note = ByteBuffer.allocate(1 + entries.size() * ENTRY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        note.put(VERSION);
        for (int i = 0; i < entries.size(); i++) {
            note.putInt((int) table.packedSize(i)).putInt(entries.get(i).size).putInt(entries.get(i).lines);
        }
        return note.array();
    }

    /** A segment's frames. No checksum covers a note, so each of its columns must add up to a total that is kept apart. */
    static List<Frame> read(Part segment) throws FormatException {
        byte[] note = requireNonNull(segment.segment()).note();
        if (note.length % ENTRY_BYTES != 1 || note[0] != VERSION) {
            throw damaged(segment);
        }
        List<Frame> frames = new ArrayList<>();
        long offset = segment.offset();
        long lines = segment.firstItem();
        long position = 0;
        for (int at = 1; at < note.length; at += ENTRY_BYTES) {
            long packedSize = Bytes.getUnsignedInt(note, at);
            long size = Bytes.getUnsignedInt(note, at + Integer.BYTES);
            long count = Bytes.getUnsignedInt(note, at + 2 * Integer.BYTES);
            if (packedSize < 1 || packedSize > MAX_PACKED_BYTES || size < 1 || size > Frame.MAX_BYTES || count > size) {
                throw damaged(segment);
            }
            frames.add(new Frame(offset, (int) size, lines, (int) count, position, (int) packedSize));
            offset += size;
            lines += count;
            position += packedSize;
        }
        long blobSize = position + TABLE_BYTES + (long) TABLE_ENTRY_BYTES * frames.size();
        if (offset != segment.end()
                || lines != segment.firstItem() + segment.items()
                || blobSize != segment.data().size()) {
            throw damaged(segment);
        }
        return frames;
    }

    private static FormatException damaged(Part segment) {
        return new FormatException(Reason.CORRUPT, "a segment's list of frames does not fit it", segment.offset());
    }
}
