package io.pleat.core.internal;

import com.github.luben.zstd.ZstdCompressCtx;
import io.pleat.core.Level;
import java.util.Arrays;

/** The few facts about zstd's framing (RFC 8878) that the library does not offer. */
public final class ZstdFrames {
    static final int MAX_HEADER_BYTES = 18;

    private static final int MAGIC = 0xfd2fb528;

    private static final int SKIPPABLE_MAGIC = 0x184d2a50;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int[] DICTIONARY_ID_BYTES = {0, 1, 2, 4};

    private ZstdFrames() {}

    public static int levelOf(Level level) {
        return level == Level.FAST ? 3 : 15;
    }

    public static boolean isMagic(int magic) {
        return magic == MAGIC || (magic & 0xfffffff0) == SKIPPABLE_MAGIC;
    }

    /**
     * The header of a skippable frame so long that it hides whatever is appended after it. Setting its last byte to
     * zero makes it an empty frame, and so commits the append with one byte.
     */
    public static byte[] pendingMark() {
        return new byte[] {0x5d, 0x2a, 0x4d, 0x18, 0, 0, 0, (byte) 0xff};
    }

    /** Whether the first {@code length} bytes are the pending mark, or as much of it as fits. */
    static boolean isPendingMark(byte[] header, int length) {
        byte[] mark = pendingMark();
        int count = Math.min(length, mark.length);
        return Arrays.equals(header, 0, count, mark, 0, count);
    }

    /** One frame with a checksum. For a few bytes its size depends on their number alone. */
    public static byte[] frameOf(byte[] plain) {
        try (ZstdCompressCtx context = new ZstdCompressCtx()) {
            return context.setChecksum(true).compress(plain);
        }
    }

    /** The history that decoding a frame takes. {@code header} holds {@link #MAX_HEADER_BYTES} from its start. */
    static long windowBytes(byte[] header) {
        if (Bytes.getInt(header, 0) != MAGIC) {
            return 0;
        }
        int descriptor = header[4] & 0xff;
        boolean singleSegment = (descriptor & SINGLE_SEGMENT) != 0;
        int sizeAt = (singleSegment ? 5 : 6) + DICTIONARY_ID_BYTES[descriptor & 3];
        long content = switch (descriptor >> 6) {
            case 0 -> singleSegment ? header[sizeAt] & 0xff : Long.MAX_VALUE;
            case 1 -> Bytes.getUnsignedShort(header, sizeAt) + 256;
            case 2 -> Bytes.getUnsignedInt(header, sizeAt);
            default -> Bytes.getLong(header, sizeAt) & Long.MAX_VALUE;
        };
        if (singleSegment) {
            return content;
        }
        long base = 1L << (10 + ((header[5] & 0xff) >> 3));
        return Math.min(content, base + base / 8 * (header[5] & 7));
    }
}
