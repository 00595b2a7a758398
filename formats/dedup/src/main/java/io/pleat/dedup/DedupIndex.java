package io.pleat.dedup;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.compression.RandomAccess;
import io.pleat.core.internal.compression.ZstdFiles;
import io.pleat.core.internal.files.FileRanges;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * The index of a format 1 stream. With it, any range is read by seeking in the data, and no block is held. It takes
 * 16 bytes for each entry. Immutable.
 */
public final class DedupIndex {
    static final int BYTES_PER_ENTRY = 2 * Long.BYTES;

    private static final int PAGE_BITS = 12;
    private static final int PAGE_ENTRIES = 1 << PAGE_BITS;

    /** For each entry, where it ends in the plain stream and where it starts in the data. */
    private final List<long[]> pages = new ArrayList<>();

    private long entries;
    private long newBlocks;
    private long dataBytes;

    DedupIndex(EntryReader index, Workspace workspace) throws IOException {
        while (index.next()) {
            if (entries % PAGE_ENTRIES == 0) {
                workspace.reserve((long) BYTES_PER_ENTRY * PAGE_ENTRIES, "the index");
                pages.add(new long[2 * PAGE_ENTRIES]);
            }
            long source = entries - index.distance;
            boolean isNew = index.distance == 0;
            long size = isNew ? index.size : plainEnd(source) - plainEnd(source - 1);
            if (size > 0 && isNew) {
                newBlocks++;
            }
            long[] page = pages.get(pages.size() - 1);
            page[slot(entries)] = size() + size;
            page[slot(entries) + 1] = isNew ? dataBytes : dataStart(source);
            dataBytes += isNew ? size : 0;
            entries++;
        }
    }

    /** Reads a whole index, bare or inside zstd. */
    public static DedupIndex read(InputStream index, Workspace workspace) throws IOException {
        try (InputStream bare = ZstdEnvelope.unwrap(index, workspace)) {
            EntryReader reader = new EntryReader(bare);
            if (!reader.header.indexed()) {
                throw new FormatException(
                        Reason.UNSUPPORTED, "this is a format 2 stream, which has no separate index", 0);
            }
            return new DedupIndex(reader, workspace);
        }
    }

    /** The size of the plain stream. */
    public long size() {
        return plainEnd(entries - 1);
    }

    /**
     * Reads {@code length} plain bytes from {@code offset}, or as many as there are. {@code data} may be inside zstd,
     * and is left open. Bare data that is too short fails where a read needs what is missing.
     */
    public InputStream open(FileChannel data, long offset, long length, Workspace workspace) throws IOException {
        if (data.size() == dataBytes) {
            // Bare data may begin with a zstd file, and data inside zstd may happen to keep its size.
            if (!ZstdFiles.unpacksTo(data, dataBytes, workspace)) {
                return openBare(data, offset, length);
            }
            workspace.warn("the data fits its index both as it is and unpacked, and is read as zstd");
        }
        if (!ZstdEnvelope.isWrapped(FileRanges.input(data, 0).readNBytes(Integer.BYTES))) {
            return openBare(data, offset, length);
        }
        RandomAccess blocks = RandomAccess.unwrapping(data, workspace);
        // A bare zstd file that has lost or gained bytes may still unpack, but not to the blocks that are meant.
        if (blocks.size() < dataBytes) {
            throw tooShort(blocks.size());
        }
        return range(blocks, offset, length);
    }

    /** As {@link #open}, for data that is known not to be inside zstd, whatever it looks like. */
    public InputStream openBare(FileChannel data, long offset, long length) throws IOException {
        return range(RandomAccess.of(data), offset, length);
    }

    private InputStream range(RandomAccess blocks, long offset, long length) throws IOException {
        if (offset < 0 || length < 0 || offset > size()) {
            throw new FormatException(
                    Reason.OUT_OF_RANGE, "no range starts at " + offset + ": the stream has " + size() + " bytes");
        }
        if (blocks.size() > dataBytes) {
            throw new FormatException(
                    Reason.CORRUPT, "the data has trailing bytes that its index does not list", dataBytes);
        }
        return new Range(blocks, offset, offset + Math.min(length, size() - offset));
    }

    private FormatException tooShort(long size) {
        return new FormatException(
                Reason.TRUNCATED, "the data is shorter than its index, which lists " + dataBytes + " bytes", size);
    }

    long entries() {
        return entries;
    }

    long blocks() {
        return entries - (plainEnd(entries - 1) == plainEnd(entries - 2) ? 1 : 0);
    }

    long newBlocks() {
        return newBlocks;
    }

    long dataBytes() {
        return dataBytes;
    }

    private long plainEnd(long entry) {
        return entry < 0 ? 0 : pages.get((int) (entry >> PAGE_BITS))[slot(entry)];
    }

    private long dataStart(long entry) {
        return pages.get((int) (entry >> PAGE_BITS))[slot(entry) + 1];
    }

    private static int slot(long entry) {
        return 2 * (int) (entry % PAGE_ENTRIES);
    }

    /** The entry that holds a plain offset. */
    private long entryAt(long offset) {
        long low = 0;
        for (long high = entries - 1; low < high; ) {
            long middle = (low + high) >>> 1;
            if (plainEnd(middle) > offset) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private final class Range extends BulkInputStream {
        private final RandomAccess data;
        private final long end;
        private long position;

        Range(RandomAccess data, long start, long end) {
            this.data = data;
            this.position = start;
            this.end = end;
        }

        @Override
        protected int readSome(byte[] bytes, int offset, int length) throws IOException {
            if (position == end) {
                return -1;
            }
            long stop = Math.min(end, position + length);
            long entry = entryAt(position);
            long from = dataStart(entry) + position - plainEnd(entry - 1);
            // Blocks that follow each other in the data too are read at once.
            while (plainEnd(entry) < stop && dataStart(entry + 1) == from + plainEnd(entry) - position) {
                entry++;
            }
            int count = (int) Math.min(Math.min(stop, plainEnd(entry)) - position, Math.max(0, data.size() - from));
            if (count == 0) {
                throw tooShort(data.size());
            }
            data.read(from, bytes, offset, count);
            position += count;
            return count;
        }
    }
}
