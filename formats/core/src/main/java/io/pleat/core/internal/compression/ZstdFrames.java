package io.pleat.core.internal.compression;

import com.github.luben.zstd.ZstdCompressCtx;
import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.internal.Bytes;
import java.util.Arrays;

/** The few facts about zstd's framing (RFC 8878) that the library does not offer. */
public final class ZstdFrames {
    static final int MAX_HEADER_BYTES = 18;

    /** How a frame of data begins, as a little-endian word. */
    public static final int MAGIC = 0xfd2fb528;

    public static final int SKIPPABLE_MAGIC = 0x184d2a50;

    /** A skippable frame's magic, and the length of its content. */
    public static final int SKIPPABLE_HEADER_BYTES = 8;

    private static final int HAS_CHECKSUM = 0x04;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int[] DICTIONARY_ID_BYTES = {0, 1, 2, 4};

    private ZstdFrames() {}

    public static int levelOf(Level level) {
        return level == Level.FAST ? 3 : 15;
    }

    /** Whether these first bytes start a frame of either kind. */
    public static boolean begins(byte[] head) {
        return head.length >= Integer.BYTES && (Bytes.getInt(head, 0) == MAGIC || isSkippable(Bytes.getInt(head, 0)));
    }

    public static boolean isSkippable(int magic) {
        return (magic & 0xfffffff0) == SKIPPABLE_MAGIC;
    }

    static boolean hasChecksum(byte[] header) {
        return (header[4] & HAS_CHECKSUM) != 0;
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
        long content = contentBytes(header);
        if ((header[4] & SINGLE_SEGMENT) != 0) {
            return content;
        }
        long base = 1L << (10 + ((header[5] & 0xff) >> 3));
        return Math.min(content, base + base / 8 * (header[5] & 7));
    }

    /** The plain size that a frame of data declares, or {@link Long#MAX_VALUE} if it declares none. */
    static long contentBytes(byte[] header) {
        int descriptor = header[4] & 0xff;
        boolean singleSegment = (descriptor & SINGLE_SEGMENT) != 0;
        int sizeAt = (singleSegment ? 5 : 6) + DICTIONARY_ID_BYTES[descriptor & 3];
        return switch (descriptor >> 6) {
            case 0 -> singleSegment ? header[sizeAt] & 0xff : Long.MAX_VALUE;
            case 1 -> Bytes.getUnsignedShort(header, sizeAt) + 256;
            case 2 -> Bytes.getUnsignedInt(header, sizeAt);
            default -> Bytes.getLong(header, sizeAt) & Long.MAX_VALUE;
        };
    }

    public static FormatException cutShort(long offset) {
        return new FormatException(FormatException.Reason.TRUNCATED, "the zstd envelope is cut short", offset);
    }

    /** The error for {@code length} bytes that stand where a frame should. A few may be the start of a magic. */
    static FormatException notAFrame(byte[] header, int length, long offset) {
        int mask = length < Integer.BYTES ? (1 << (Byte.SIZE * length)) - 1 : -1;
        int word = Bytes.getInt(header, 0);
        return word == (MAGIC & mask) || (word & ~0xf) == (SKIPPABLE_MAGIC & mask)
                ? new FormatException(
                        FormatException.Reason.TRUNCATED,
                        "the zstd envelope is cut short, or has trailing bytes",
                        offset)
                : new FormatException(
                        FormatException.Reason.CORRUPT, "there are trailing bytes after the last zstd frame", offset);
    }
}
