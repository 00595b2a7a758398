package io.pleat.dedup.internal.store;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a read that is assembled in memory. Its pieces are fetched in the order of the packs and not in their own,
 * so a frame is fetched once for the whole window, however many runs lead to it.
 */
final class Window {
    /** Chunks are seldom smaller, so only a manifest of tiny runs ends a window early. */
    private static final int BYTES_PER_PIECE = 2048;

    /** Fetching this much that is not wanted is cheaper than another request. */
    private static final int MOST_GAP_BYTES = 256 << 10;

    private static final Comparator<Piece> PACK_ORDER = Comparator.comparingInt(Piece::pack)
            .thenComparingInt(piece -> piece.frame().position());

    private final int capacity;
    private final List<Fetch> fetches = new ArrayList<>();
    private byte[] bytes = new byte[0];
    private int size;
    private @Nullable FormatException fault;

    private record Fetch(List<Piece> pieces, Future<?> done) {}

    Window(int capacity) {
        this.capacity = capacity;
    }

    /** Starts to fetch the cursor's next bytes, up to {@code end}. */
    void fill(RunCursor cursor, long end, Fetchers fetchers) throws IOException {
        int wanted = (int) Math.min(capacity, end - cursor.position());
        if (wanted > bytes.length) {
            bytes = new byte[capacity];
        }
        List<Piece> pieces = new ArrayList<>();
        size = 0;
        fault = null;
        try {
            while (size < wanted && pieces.size() <= capacity / BYTES_PER_PIECE + 1) {
                Piece piece = cursor.next(wanted - size, size);
                pieces.add(piece);
                size += piece.length();
            }
        } catch (FormatException e) {
            fault = e;
        }
        pieces.sort(PACK_ORDER);
        for (int from = 0; from < pieces.size(); ) {
            List<Piece> span = pieces.subList(from, spanEnd(pieces, from));
            fetches.add(new Fetch(span, fetchers.fetch(cursor.open(span.get(0).pack()), span, bytes)));
            from += span.size();
        }
    }

    /** Waits for its fetches. If one fails, the window ends before the first byte that it should have brought. */
    void await() throws IOException {
        for (Fetch fetch : fetches) {
            try {
                Workers.await(fetch.done());
            } catch (FormatException e) {
                for (Piece piece : fetch.pieces()) {
                    if (piece.target() < size) {
                        size = piece.target();
                        fault = e;
                    }
                }
            }
        }
        fetches.clear();
    }

    /** Returns how many bytes it has written. */
    int writeTo(OutputStream out) throws IOException {
        // A channel copies each write to a native buffer, which should stay in the processor's cache.
        int step = 256 << 10;
        for (int at = 0; at < size; at += step) {
            out.write(bytes, at, Math.min(step, size - at));
        }
        return size;
    }

    /** Why the bytes after this window cannot be read, if so. */
    @Nullable
    FormatException fault() {
        return fault;
    }

    private static int spanEnd(List<Piece> pieces, int from) {
        Piece first = pieces.get(from);
        int end = from + 1;
        for (; end < pieces.size(); end++) {
            Piece next = pieces.get(end);
            if (next.pack() != first.pack()
                    || next.frame().end() - first.frame().position() > Fetchers.MOST_SPAN_BYTES
                    || next.frame().position() - pieces.get(end - 1).frame().end() > MOST_GAP_BYTES) {
                break;
            }
        }
        return end;
    }
}
