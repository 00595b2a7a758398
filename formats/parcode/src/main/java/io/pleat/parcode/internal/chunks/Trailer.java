package io.pleat.parcode.internal.chunks;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The end of a file, which says where its root is.
 *
 * <pre>
 * "PAR4" | u16 version | u64 root offset | u64 root length | u32 unused
 * </pre>
 */
record Trailer(long rootOffset, long rootLength) {
    static final int BYTES = 26;
    static final int VERSION_AT = 4;
    static final int ROOT_AT = 6;

    private static final int MAGIC = 'P' | 'A' << 8 | 'R' << 16 | '4' << 24;
    private static final short VERSION = 4;

    static boolean isOne(byte[] bytes) {
        return bytes.length == BYTES && Bytes.getInt(bytes, 0) == MAGIC;
    }

    /** Reads a file's last bytes, which start at {@code offset}. */
    static Trailer parse(byte[] bytes, long offset) throws FormatException {
        if (!isOne(bytes)) {
            throw new FormatException(
                    Reason.UNKNOWN_FORMAT,
                    "not a parcode file, or one cut short or with bytes after it: the magic PAR4 is not at its end",
                    offset);
        }
        int version = Bytes.getUnsignedShort(bytes, VERSION_AT);
        if (version != VERSION) {
            throw new FormatException(
                    Reason.UNSUPPORTED, "parcode version " + version + " is not supported", offset + VERSION_AT);
        }
        return new Trailer(Bytes.getLong(bytes, ROOT_AT), Bytes.getLong(bytes, ROOT_AT + Long.BYTES));
    }

    byte[] toBytes() {
        return ByteBuffer.allocate(BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putShort(VERSION)
                .putLong(rootOffset)
                .putLong(rootLength)
                .array();
    }
}
