package io.pleat.logstream;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.internal.compression.ZstdFrames;

/**
 * Notices a zstd file that has been joined to a bare log, as by {@code cat a.ez b.ez.zst}. The format has no checksum and
 * zstd's magic is a valid start of a literal, so what follows could pass for elements. A log of binary data may hold such
 * a literal too, so it takes a second sign: a log's magic inside the literal, or a seek table at the end of the stream.
 */
final class JoinedZstd {
    private static final int LITERAL_BYTES = ZstdFrames.MAGIC & 0xff;
    private static final int MAGIC_TEXT = Bytes.getInt("eazy".getBytes(US_ASCII), 0);

    private long offset = -1;
    private boolean holdsLog;
    private int lastWord;

    /** Looks at the element that starts at {@code input[at]}, which is at {@code offset} in the stream. */
    void seeElement(byte[] input, int at, int limit, long offset) {
        if (this.offset < 0 && at + Integer.BYTES <= limit && Bytes.getInt(input, at) == ZstdFrames.MAGIC) {
            this.offset = offset;
            for (int i = at; i + Integer.BYTES <= Math.min(limit, at + LITERAL_BYTES); i++) {
                holdsLog |= Bytes.getInt(input, i) == MAGIC_TEXT;
            }
        }
    }

    void seeInput(byte[] input, int from, int to) {
        for (int at = Math.max(from, to - Integer.BYTES); at < to; at++) {
            lastWord = (lastWord >>> Byte.SIZE) | (input[at] << 24);
        }
    }

    void checkEnd(Workspace workspace) throws FormatException {
        if (offset >= 0 && (holdsLog || lastWord == SeekTable.FOOTER_MAGIC)) {
            throw new FormatException(
                    FormatException.Reason.CORRUPT,
                    "a zstd file has been joined to the log; read the two apart",
                    offset);
        }
        if (offset >= 0) {
            workspace.warn("a zstd file may have been joined to the log at byte " + offset);
        }
    }
}
