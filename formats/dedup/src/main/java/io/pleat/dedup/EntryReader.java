package io.pleat.dedup;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Inputs;
import java.io.IOException;
import java.io.InputStream;

/** Parses and checks a stream's entries, or an index's. {@link Header} shows the layout. */
final class EntryReader extends BulkInputStream {
    /** Far above any real block size, and low enough that sums of sizes cannot overflow. */
    private static final long LARGEST_BLOCK = 1 << 30;

    final Header header;

    /** For a repeat, how many entries back it points; for a new block, 0. */
    long distance;

    /** For a new block, its size. In format 2 its bytes must be read from this stream before the next entry. */
    int size;

    private final InputStream source;
    private final byte[] buffer = new byte[64 << 10];
    private int position;
    private int limit;
    private long bufferOffset;
    private long entryOffset;
    private long entries;
    private boolean last;
    private boolean ended;

    EntryReader(InputStream source) throws IOException {
        this.source = source;
        if (!fill()) {
            throw Inputs.empty();
        }
        int format = buffer[position++];
        if (format != 1 && format != 2) {
            throw new FormatException(
                    Reason.UNKNOWN_FORMAT, "not a dedup stream: it does not begin with format 1 or 2", 0);
        }
        long maxBlockBytes = saturated(number());
        if (maxBlockBytes < Header.SMALLEST_MAX_BLOCK) {
            throw new FormatException(Reason.CORRUPT, "the largest block size is " + maxBlockBytes + ", below 512", 1);
        }
        if (maxBlockBytes > LARGEST_BLOCK) {
            throw new LimitException("bytes in one block", maxBlockBytes, LARGEST_BLOCK, 1);
        }
        entryOffset = offset();
        header = new Header(format == 1, maxBlockBytes, format == 1 ? Long.MAX_VALUE : saturated(number()));
        if (header.reachEntries() == 0) {
            throw corrupt("the reach is 0 entries");
        }
    }

    /** Where the current entry starts. */
    long entryOffset() {
        return entryOffset;
    }

    /** Moves to the next entry. Returns false after the last, once the stream's end has been checked. */
    boolean next() throws IOException {
        entryOffset = offset();
        if (last) {
            checkEnd();
            return false;
        }
        long offset = number();
        last = offset == Header.END;
        distance = last ? 0 : saturated(offset);
        if (distance == 0) {
            long missing = saturated(number());
            if (missing > header.maxBlockBytes()) {
                throw corrupt("a block's size is below zero");
            }
            size = (int) (header.maxBlockBytes() - missing);
        } else if (distance > header.reachEntries()) {
            throw corrupt("offset " + Long.toUnsignedString(offset) + " is past the reach of " + header.reachEntries());
        } else if (distance > entries) {
            throw corrupt("offset " + Long.toUnsignedString(offset) + " points before the first block");
        }
        entries++;
        return true;
    }

    /** Reads a block's bytes. It never returns -1: a stream cannot end there. */
    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        if (position == limit && !fill()) {
            throw new FormatException(Reason.TRUNCATED, "the stream is cut short inside a block", offset());
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(buffer, position, bytes, offset, count);
        position += count;
        return count;
    }

    private void checkEnd() throws IOException {
        if (ended) {
            return;
        }
        if (number() != 0) {
            throw corrupt("the terminator after the last block is not 0");
        }
        if (position < limit || fill()) {
            throw new FormatException(Reason.CORRUPT, "there are trailing bytes after the end of the stream", offset());
        }
        ended = true;
    }

    private long number() throws IOException {
        long start = offset();
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            if (position == limit && !fill()) {
                String missing = last ? "inside its end" : "and has no end marker";
                throw new FormatException(Reason.TRUNCATED, "the stream is cut short " + missing, offset());
            }
            int b = buffer[position++] & 0xff;
            if (shift == 63 && b > 1) {
                throw new FormatException(Reason.CORRUPT, "a UvarInt is overlong: it has more than 64 bits", start);
            }
            value |= (b & 0x7fL) << shift;
            if (b < 0x80) {
                return value;
            }
        }
    }

    private static long saturated(long unsigned) {
        return unsigned < 0 ? Long.MAX_VALUE : unsigned;
    }

    private long offset() {
        return bufferOffset + position;
    }

    private boolean fill() throws IOException {
        bufferOffset += limit;
        position = 0;
        limit = Math.max(source.read(buffer), 0);
        return limit > 0;
    }

    private FormatException corrupt(String cause) {
        return new FormatException(Reason.CORRUPT, cause, entryOffset);
    }
}
