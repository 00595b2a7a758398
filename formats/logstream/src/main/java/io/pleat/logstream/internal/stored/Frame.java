package io.pleat.logstream.internal.stored;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;

/**
 * One zstd frame of a segment.
 *
 * @param offset where its plain bytes start in the log
 * @param size how many there are
 * @param linesBefore how many line feeds come before it in the log
 * @param lines how many it has
 * @param position where it starts in the segment's blob
 * @param packedSize its size there
 * @param filterPosition where its {@link GramFilter} starts in the blob
 * @param filterSize the size of that, or 0 if it has none
 */
record Frame(
        long offset,
        int size,
        long linesBefore,
        int lines,
        long position,
        int packedSize,
        long filterPosition,
        int filterSize) {
    /** The most plain bytes in a frame. Fewer would cost space, and more would slow the reading of a few lines. */
    static final int MAX_BYTES = 4 << 20;

    /** Only a frame that ends with a line has one. */
    boolean hasFilter() {
        return filterSize > 0;
    }

    long end() {
        return offset + size;
    }

    /** Unpacks a frame that must hold exactly {@code size} bytes, which stand at {@code offset} in the log. */
    static void unpack(byte[] packed, int from, int packedSize, byte[] into, int at, int size, long offset)
            throws FormatException {
        try (ZstdDecompressCtx context = new ZstdDecompressCtx()) {
            if (context.decompressByteArray(into, at, size, packed, from, packedSize) != size) {
                throw new FormatException(Reason.CORRUPT, "a zstd frame holds too few bytes", offset);
            }
        } catch (ZstdException e) {
            throw new FormatException(Reason.CORRUPT, "a zstd frame does not unpack: " + e.getMessage(), offset);
        }
    }
}
