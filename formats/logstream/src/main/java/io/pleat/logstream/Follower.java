package io.pleat.logstream;

import io.pleat.core.FormatException;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Time;
import io.pleat.logstream.Element.Kind;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;

/**
 * The bytes of a growing log, in whole elements only. A torn element is read afresh each time, because a writer that
 * reopens the log after a crash will rewrite its header.
 */
final class Follower extends BulkInputStream {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int REMEMBERED_BYTES = 256;

    private final RandomAccessFile file;
    private final byte[] headers = new byte[64 << 10];
    private Element element = new Element();
    private byte[] lastGiven = new byte[0];
    private long position;

    /** Where the elements that are known to be whole end. */
    private long wholeEnd;

    private volatile boolean closed;

    Follower(RandomAccessFile file, long offset) {
        this.file = file;
        this.position = offset;
        this.wholeEnd = offset;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        while (!closed) {
            if (position == wholeEnd) {
                findWholeElements();
            }
            if (position < wholeEnd) {
                file.seek(position);
                int count = file.read(bytes, offset, (int) Math.min(length, wholeEnd - position));
                if (count < 0) {
                    throw Element.torn(position);
                }
                position += count;
                byte[] earlier = lastGiven;
                int fresh = Math.min(count, REMEMBERED_BYTES);
                int old = Math.min(earlier.length, REMEMBERED_BYTES - fresh);
                lastGiven = ByteBuffer.allocate(old + fresh)
                        .put(earlier, earlier.length - old, old)
                        .put(bytes, offset + count - fresh, fresh)
                        .array();
                return count;
            }
            Time.pause(POLL);
        }
        return -1;
    }

    private void findWholeElements() throws IOException {
        // The size is taken first: if it counts bytes written after a mend, the header read next is the mended one.
        long size = file.length();
        if (size < position || !stillHolds(lastGiven)) {
            lastGiven = new byte[0];
            position = 0;
            wholeEnd = 0;
            element = new Element();
        }
        file.seek(position);
        int limit = file.read(headers, 0, (int) Math.min(headers.length, size - position));
        try {
            while (wholeEnd - position < limit) {
                int header = element.parse(headers, (int) (wholeEnd - position), limit, wholeEnd);
                long end = wholeEnd + header + (element.kind == Kind.LITERAL ? element.length : 0);
                if (header == 0 || end > size) {
                    return;
                }
                wholeEnd = end;
            }
        } catch (FormatException e) {
            // What precedes the fault goes out first; the next search meets it again.
            if (wholeEnd == position) {
                throw e;
            }
        }
    }

    /** Whether these bytes still come before the position. A file may have been emptied and have grown again. */
    private boolean stillHolds(byte[] given) throws IOException {
        byte[] now = new byte[given.length];
        file.seek(position - given.length);
        file.read(now);
        return Arrays.equals(now, given);
    }

    @Override
    public void close() throws IOException {
        closed = true;
        file.close();
    }
}
