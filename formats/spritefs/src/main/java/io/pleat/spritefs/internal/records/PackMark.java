package io.pleat.spritefs.internal.records;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The records by which a packed stream can be turned back into its original. Each body is a letter, then numbers.
 *
 * <pre>
 * B                        the stream is packed; its compressed records and dictionaries are the packer's
 * V | u32 count            but these next records are the original's own
 * E | u64 size | u32 CRC   the end, with the original's size and CRC32C
 * </pre>
 */
public final class PackMark {
    public static final byte BEGIN = 'B';
    public static final byte VERBATIM = 'V';

    private static final byte END = 'E';

    private PackMark() {}

    public static byte[] begin() {
        return record(body(BEGIN, 0));
    }

    public static byte[] verbatim(int count) {
        return record(body(VERBATIM, Integer.BYTES).putInt(count));
    }

    public static byte[] end(long size, int crc) {
        return record(body(END, Long.BYTES + Integer.BYTES).putLong(size).putInt(crc));
    }

    private static ByteBuffer body(byte letter, int more) {
        return ByteBuffer.allocate(1 + more).order(ByteOrder.LITTLE_ENDIAN).put(letter);
    }

    private static byte[] record(ByteBuffer body) {
        byte[] bytes = new byte[body.capacity()];
        body.get(0, bytes);
        return Header.storage(Header.PACK_MARK, bytes.length).before(bytes);
    }
}
