package io.pleat.spritefs.internal.records;

import io.pleat.core.FormatException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The records by which a packed stream can be turned back into its original. Each body is a letter, then numbers.
 *
 * <pre>
 * B                        the stream is packed; its compressed records and dictionaries are the packer's
 * V | u32 count            but these next records are the original's own
 * E | u64 size | u32 CRC   the end, with the original's size and CRC32C
 * </pre>
 */
final class PackMark {
    static final byte BEGIN = 'B';
    static final byte VERBATIM = 'V';

    static final byte END = 'E';

    private PackMark() {}

    static byte[] begin() {
        return record(body(BEGIN, 0));
    }

    static byte[] verbatim(int count) {
        return record(body(VERBATIM, Integer.BYTES).putInt(count));
    }

    static byte[] end(long size, int crc) {
        return record(body(END, Long.BYTES + Integer.BYTES).putLong(size).putInt(crc));
    }

    static boolean isBegin(RecordScanner records) {
        return Arrays.equals(records.header.before(records.body()), begin());
    }

    static FormatException missingEnd(long offset) {
        return new FormatException(
                FormatException.Reason.TRUNCATED, "the packed stream is cut short: it has no end mark", offset);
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
