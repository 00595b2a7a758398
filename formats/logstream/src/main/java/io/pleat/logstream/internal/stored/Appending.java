package io.pleat.logstream.internal.stored;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.store.Draft;
import java.io.IOException;
import java.io.InputStream;

/** Adds bytes to a draft, as journal rows or as segments. */
public final class Appending {
    /** With less than a frame, a segment of its own would pack worse than one that is sealed with its neighbours. */
    private static final int LEAST_FOR_SEGMENTS = Frame.MAX_BYTES;

    private static final int FIRST_READ_BYTES = 512;
    private static final int READ_BYTES = 256 << 10;

    private Appending() {}

    /** Chooses by the size of the input. What it allocates is in proportion to that, up to a frame's. */
    public static void add(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        // The weight is for the rows, which the draft holds.
        try (Buffer head = new Buffer(workspace, "an append", 2)) {
            int size = 0;
            while (size == head.bytes().length && size < LEAST_FOR_SEGMENTS) {
                byte[] bytes = head.grow(Math.max(FIRST_READ_BYTES, 2 * size));
                size += plain.readNBytes(bytes, size, bytes.length - size);
            }
            if (size < LEAST_FOR_SEGMENTS) {
                addRows(head.bytes(), size, draft);
            } else {
                addSegments(Inputs.prepend(head.bytes(), plain), draft, workspace);
            }
        }
    }

    public static void addSegments(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        try (Buffer buffer = new Buffer(workspace, "reading a log", 1)) {
            byte[] piece = buffer.grow(READ_BYTES);
            int at = 0;
            int end = plain.readNBytes(piece, 0, piece.length);
            while (at < end) {
                try (SegmentWriter segment = new SegmentWriter(draft, draft.level(), workspace)) {
                    while (at < end && !segment.isFull()) {
                        at = segment.fill(piece, at, end);
                        if (at == piece.length) {
                            at = 0;
                            end = plain.readNBytes(piece, 0, piece.length);
                        }
                    }
                    draft.add(segment.finish());
                }
            }
        }
    }

    /** Rows end at line ends where they can, because a segment can end only where a row does. */
    private static void addRows(byte[] bytes, int size, Draft draft) {
        for (int at = 0; at < size; ) {
            int limit = Math.min(size, at + Rows.PLAIN_BYTES);
            int lastLine = limit == size ? size : Lines.start(bytes, at, limit);
            int end = lastLine > at ? lastLine : limit;
            draft.addRow(Rows.encode(bytes, at, end - at), end - at, Lines.count(bytes, at, end));
            at = end;
        }
    }
}
