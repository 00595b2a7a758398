package io.pleat.core;

import io.pleat.core.internal.Bytes;

/** The few facts about zstd's framing (RFC 8878) that the library does not offer. */
final class ZstdFrames {
    static final int MAGIC = 0xfd2fb528;
    static final int MAX_HEADER_BYTES = 18;

    private static final int SKIPPABLE_MAGIC = 0x184d2a50;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int[] DICTIONARY_ID_BYTES = {0, 1, 2, 4};

    private ZstdFrames() {}

    static boolean isSkippable(int magic) {
        return (magic & 0xfffffff0) == SKIPPABLE_MAGIC;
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
