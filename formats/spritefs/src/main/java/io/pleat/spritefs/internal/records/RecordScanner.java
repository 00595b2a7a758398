package io.pleat.spritefs.internal.records;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Splits a stream into stored records. Each is in {@link #bytes} until the next is asked for. */
final class RecordScanner implements Closeable {
    Header header = Header.storage(0, 0);
    byte[] bytes = new byte[64 << 10];

    /** Where the record starts in {@link #bytes}. */
    int start;

    /** Where it starts in the stream. */
    long offset;

    /** Its LSN, or if it takes none, that of the record before. */
    long lsn;

    private final InputStream source;
    private final Allowance memory;
    private int size;
    private int limit;

    RecordScanner(InputStream source, Workspace workspace) throws IOException {
        this.source = source;
        this.memory = new Allowance(workspace, "a record");
        memory.cover(bytes.length);
    }

    boolean next() throws IOException {
        start += size;
        offset += size;
        size = 0;
        boolean whole = limit - start >= Header.BYTES || fill(Header.BYTES);
        if (limit == start) {
            return false;
        }
        if (bytes[start] != Header.MAGIC) {
            throw offset == 0
                    ? new FormatException(
                            Reason.UNKNOWN_FORMAT, "not a SpriteFS stream: it does not begin with the magic S", 0)
                    : located(new FormatException(Reason.CORRUPT, "it does not begin with the magic S"), lsn + 1);
        }
        if (whole) {
            header = Header.at(bytes, start);
            if (header.bodyBytes() > Header.MAX_BODY_BYTES) {
                throw located(
                        new LimitException("bytes in one body", header.bodyBytes(), Header.MAX_BODY_BYTES), lsn + 1);
            }
            int needed = Header.BYTES + (int) header.bodyBytes();
            if (limit - start >= needed || fill(needed)) {
                size = needed;
                lsn += header.takesLsn() ? 1 : 0;
                return true;
            }
        }
        throw located(new FormatException(Reason.TRUNCATED, "the stream is cut short"), lsn + 1);
    }

    /** With its header. */
    int size() {
        return size;
    }

    byte[] body() {
        return Arrays.copyOfRange(bytes, start + Header.BYTES, start + size);
    }

    FormatException located(FormatException fault) {
        return header.takesLsn() ? located(fault, lsn) : fault.within("after record " + lsn, offset);
    }

    @Override
    public void close() {
        memory.release();
    }

    private FormatException located(FormatException fault, long number) {
        return fault.within("record " + number, offset);
    }

    /** The buffer grows as bytes really arrive, and not to what a header declares. */
    private boolean fill(int needed) throws IOException {
        System.arraycopy(bytes, start, bytes, 0, limit - start);
        limit -= start;
        start = 0;
        while (limit < needed) {
            if (limit == bytes.length) {
                int grown = (int) Math.min(needed, 4L * limit);
                // Decoding makes copies.
                memory.cover(3L * grown);
                bytes = Arrays.copyOf(bytes, grown);
            }
            int count = source.read(bytes, limit, bytes.length - limit);
            if (count < 0) {
                return false;
            }
            limit += count;
        }
        return true;
    }
}
