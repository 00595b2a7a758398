package io.pleat.dedup.internal.store;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.store.Content;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** One read of a range. Two windows take turns: one is written out while the other is assembled. */
public final class Restore {
    /** What a window's list of pieces takes, at most. */
    private static final int PIECES_SHARE = 16;

    private final Content content;
    private final OutputStream out;
    private Window current;
    private Window next;
    private long position;

    private Restore(Content content, long from, OutputStream out, Window current, Window next) {
        this.content = content;
        this.position = from;
        this.out = out;
        this.current = current;
        this.next = next;
    }

    /** Writes the plain bytes from {@code from} up to {@code to}. */
    public static void run(Content content, long from, long to, OutputStream out, Sizes sizes, Workspace workspace)
            throws IOException {
        if (from == to) {
            return;
        }
        try (Reservation memory = new Reservation(workspace, "assembling stored chunks");
                Fetchers fetchers = new Fetchers(content, to - from, memory)) {
            int least = (int) Math.min(sizes.windowBytes(), to - from);
            long perStep = 2L * (least + least / PIECES_SHARE);
            memory.need(RunCursor.MEMORY_BYTES);
            int steps = memory.between(1, Math.min(8, (to - from + least - 1) / least), perStep);
            int capacity = (int) Math.min((long) steps * least, to - from);
            FrameCache cache = new FrameCache(memory);
            new Restore(
                            content,
                            from,
                            out,
                            new Window(capacity, fetchers, cache),
                            new Window(capacity, fetchers, cache))
                    .copyTo(to);
        }
    }

    /** A pack may be missing because a compaction has moved its chunks. Then the segment has a new manifest. */
    private void copyTo(long end) throws IOException {
        while (position < end) {
            StoredSegment segment = StoredSegment.at(content, position);
            FormatException fault = copy(new RunCursor(content, segment, position), Math.min(end, segment.end()));
            if (fault != null && segment.isCurrent(content)) {
                throw fault;
            }
        }
    }

    /** Returns what has kept it from reaching {@code end}, if anything has. */
    private @Nullable FormatException copy(RunCursor cursor, long end) throws IOException {
        current.fill(cursor, end);
        while (position < end) {
            next.fill(cursor, end);
            current.await();
            position += current.writeTo(out);
            if (current.fault() != null) {
                next.await();
                return current.fault();
            }
            Window written = current;
            current = next;
            next = written;
        }
        return null;
    }
}
