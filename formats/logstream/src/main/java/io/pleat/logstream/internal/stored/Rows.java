package io.pleat.logstream.internal.stored;

import com.github.luben.zstd.Zstd;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Part;
import java.io.IOException;
import java.util.Arrays;

/**
 * A row of the journal, which decodes by itself:
 *
 * <pre>
 * 00 | the plain bytes
 * 01 | one zstd frame
 * </pre>
 */
final class Rows {
    /** The most plain bytes in a row that is written here. */
    static final int PLAIN_BYTES = 1 << 20;

    private static final byte BARE = 0;
    private static final byte ZSTD = 1;

    /** A line or two have too few repeats to pay for setting zstd up. */
    private static final int LEAST_TO_PACK = 512;

    /** A row lives only until it is sealed, and its appender is waiting. */
    private static final int ZSTD_LEVEL = 1;

    private Rows() {}

    static byte[] encode(byte[] plain, int from, int size) {
        if (size >= LEAST_TO_PACK) {
            byte[] row = new byte[1 + (int) Zstd.compressBound(size)];
            int packed = (int) Zstd.compressByteArray(row, 1, row.length - 1, plain, from, size, ZSTD_LEVEL, true);
            if (packed < size) {
                row[0] = ZSTD;
                return Arrays.copyOf(row, 1 + packed);
            }
        }
        byte[] row = new byte[1 + size];
        row[0] = BARE;
        System.arraycopy(plain, from, row, 1, size);
        return row;
    }

    /** A row's plain size, checked so that it is safe to allocate. */
    static int size(Part row) throws FormatException {
        long packed = row.data().size();
        if (row.size() < 1 || packed < 2 || Math.max(row.size(), packed) > Draft.MAX_ROW_BYTES) {
            throw new FormatException(Reason.CORRUPT, "a journal row has an impossible size", row.offset());
        }
        return (int) row.size();
    }

    /** Puts a row's plain bytes at {@code into[at]}. */
    static void decode(Part row, byte[] into, int at) throws IOException {
        int size = size(row);
        byte[] stored = new byte[(int) row.data().size()];
        row.data().read(0, stored, 0, stored.length);
        if (stored[0] == BARE && stored.length == 1 + size) {
            System.arraycopy(stored, 1, into, at, size);
        } else if (stored[0] == ZSTD) {
            Frame.unpack(stored, 1, stored.length - 1, into, at, size, row.offset());
        } else {
            throw new FormatException(Reason.CORRUPT, "a journal row is of no known kind and size", row.offset());
        }
        if (Lines.count(into, at, at + size) != row.items()) {
            throw new FormatException(Reason.CORRUPT, "a journal row's lines differ from their count", row.offset());
        }
    }
}
