package io.pleat.parcode;

import static java.util.Objects.requireNonNull;

import io.pleat.core.internal.Bytes;
import java.io.IOException;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A place in a chunk: in its payload, which is bincode 2 in the standard setting, and among its children.
 *
 * <p>An integer wider than a byte is one byte below 251; else 251, 252, 253 or 254, then 2, 4, 8 or 16 bytes.
 */
final class Cursor {
    static final int FIRST_WIDE = 251;

    final Query query;
    final byte[] bytes;
    int position;

    /** Null for bytes that have not been written yet, which have no children. */
    private final @Nullable ChunkNode chunk;

    private int nextChild;

    Cursor(ChunkNode chunk, Query query) throws IOException {
        this(chunk, query.payload(chunk), query);
    }

    Cursor(@Nullable ChunkNode chunk, byte[] bytes, Query query) {
        this.chunk = chunk;
        this.bytes = bytes;
        this.query = query;
    }

    Cursor copy() {
        Cursor copy = new Cursor(chunk, bytes, query);
        copy.position = position;
        copy.nextChild = nextChild;
        return copy;
    }

    /** Moves on by this many bytes. Returns where they start. */
    int take(long count) throws Misfit {
        if (count < 0 || count > bytes.length - position) {
            throw misfit("the value needs more bytes than its chunk has");
        }
        position += (int) count;
        return position - (int) count;
    }

    int u8() throws Misfit {
        return bytes[take(1)] & 0xff;
    }

    /** An unsigned integer of up to {@code width} bytes, which is at most 8. */
    long varint(int width) throws Misfit {
        int first = u8();
        if (first < FIRST_WIDE) {
            return first;
        }
        int size = 2 << (first - FIRST_WIDE);
        if (size > width) {
            throw misfit("an integer is wider than " + 8 * width + " bits");
        }
        int at = take(size);
        return size == 2
                ? Bytes.getUnsignedShort(bytes, at)
                : size == 4 ? Bytes.getUnsignedInt(bytes, at) : Bytes.getLong(bytes, at);
    }

    BigInteger varint128() throws Misfit {
        if (position == bytes.length || (bytes[position] & 0xff) != FIRST_WIDE + 3) {
            return unsigned(varint(Long.BYTES));
        }
        int at = take(17);
        return unsigned(Bytes.getLong(bytes, at + 9)).shiftLeft(Long.SIZE).or(unsigned(Bytes.getLong(bytes, at + 1)));
    }

    /** The count of a list or a map, or a string's length. */
    long count() throws Misfit {
        long count = varint(Long.BYTES);
        if (count < 0) {
            throw misfit("a count is past 2^63");
        }
        return count;
    }

    ChunkNode child() throws IOException {
        skipChild();
        return requireNonNull(chunk).child(nextChild - 1);
    }

    void skipChild() throws Misfit {
        if (nextChild++ >= childCount()) {
            throw misfit("a field needs a child that its chunk does not have");
        }
    }

    void expectEnd() throws Misfit {
        if (position < bytes.length || nextChild < childCount()) {
            throw misfit((bytes.length - position) + " bytes and " + (childCount() - nextChild)
                    + " children of its chunk are left over");
        }
    }

    /** Inside a compressed payload, the nearest offset in the file is its chunk's. */
    Misfit misfit(String cause) {
        return new Misfit(
                cause, chunk == null ? -1 : chunk.offset() + (chunk.compression() == Compression.NONE ? position : 0));
    }

    private int childCount() {
        return chunk == null ? 0 : chunk.childCount();
    }

    private static BigInteger unsigned(long value) {
        return value >= 0
                ? BigInteger.valueOf(value)
                : BigInteger.valueOf(value & Long.MAX_VALUE).setBit(Long.SIZE - 1);
    }
}
