package io.pleat.logstream;

import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import java.io.IOException;
import java.util.Arrays;

/**
 * What a reader has decoded: the history that copies refer to, and at its end the bytes not yet handed out. It is one
 * flat array that grows as far as it is really used, so a large declared window costs nothing by itself.
 */
final class Window {
    private static final int FIRST_CAPACITY = 64 << 10;

    /** Decoding goes on in steps of at least this. */
    private static final int MIN_ROOM = 16 << 10;

    private final Workspace workspace;

    /** Has {@link Wire#SLACK} bytes past {@link #capacity}. */
    byte[] bytes = new byte[0];

    int capacity;

    /** The first index that belongs to the current segment. What lies before the segment reads as zeros. */
    int floor;

    int end;

    Window(Workspace workspace) {
        this.workspace = workspace;
    }

    /** Makes room to decode into, keeping the last {@code reach} bytes. All bytes must have been handed out. */
    void makeRoom(long reach) throws IOException {
        if (capacity - end >= MIN_ROOM) {
            return;
        }
        int kept = (int) Math.min(reach, end - floor);
        byte[] target = bytes;
        if (kept > capacity / 2 - MIN_ROOM / 2 && capacity < Bytes.MAX_ARRAY - Wire.SLACK) {
            long wanted = Math.max(FIRST_CAPACITY, Math.min(4L * capacity, 2 * reach + MIN_ROOM));
            int grown = (int) Math.min(wanted, Bytes.MAX_ARRAY - Wire.SLACK);
            workspace.reserve(grown, "the log's window");
            target = new byte[grown + Wire.SLACK];
            workspace.release(capacity);
            capacity = grown;
        }
        if (capacity - kept < MIN_ROOM) {
            throw new LimitException("bytes of history", reach, capacity - MIN_ROOM);
        }
        System.arraycopy(bytes, end - kept, target, 0, kept);
        bytes = target;
        floor = 0;
        end = kept;
    }

    void append(byte[] source, int from, int count) {
        System.arraycopy(source, from, bytes, end, count);
        end += count;
    }

    /** Appends bytes from {@code distance} back, which may overlap those appended. Distance 0 gives zeros. */
    void copy(long distance, int count) {
        int stop = end + count;
        long beforeSegment = distance == 0 ? count : distance - (end - floor);
        if (beforeSegment > 0) {
            int zeros = (int) Math.min(beforeSegment, count);
            Arrays.fill(bytes, end, end + zeros, (byte) 0);
            end += zeros;
        }
        // Each round doubles the stretch that holds the repeating pattern.
        for (int from = (int) (end - distance); end < stop; ) {
            append(bytes, from, Math.min(end - from, stop - end));
        }
    }
}
