package io.pleat.dedup.internal.packs;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;

/**
 * One zstd frame of a pack. It holds whole chunks.
 *
 * @param position where it starts in the pack
 * @param plainStart how many plain bytes the frames before it hold
 */
public record Frame(int position, int packedBytes, int plainStart, int plainBytes) {
    /** Larger frames pack a little better, but a reader that wants one chunk unpacks a whole frame. */
    public static final int MAX_PLAIN_BYTES = 256 << 10;

    /** Above zstd's bound for that much. */
    public static final int MAX_PACKED_BYTES = MAX_PLAIN_BYTES + MAX_PLAIN_BYTES / 128;

    public int end() {
        return position + packedBytes;
    }

    public int plainEnd() {
        return plainStart + plainBytes;
    }

    /** Unpacks the frame's bytes, which start at {@code at}, to the start of {@code plain}. */
    public void unpack(ZstdDecompressCtx zstd, byte[] packed, int at, byte[] plain) throws FormatException {
        try {
            if (zstd.decompressByteArray(plain, 0, plainBytes, packed, at, packedBytes) != plainBytes) {
                throw corrupt("it is shorter than its chunks");
            }
        } catch (ZstdException e) {
            throw corrupt(String.valueOf(e.getMessage()));
        }
    }

    private FormatException corrupt(String cause) {
        return new FormatException(FormatException.Reason.CORRUPT, "a pack's frame cannot be read: " + cause, position);
    }
}
