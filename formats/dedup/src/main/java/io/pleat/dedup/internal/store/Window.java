package io.pleat.dedup.internal.store;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Workers;
import io.pleat.core.store.BlobId;
import io.pleat.dedup.internal.packs.Frame;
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
    private final Fetchers fetchers;
    private final FrameCache cache;
    private final List<Fetch> fetches = new ArrayList<>();
    private byte[] bytes = new byte[0];
    private int size;
    private @Nullable FormatException fault;

    private record Fetch(int firstTarget, Future<?> done) {}

    Window(int capacity, Fetchers fetchers, FrameCache cache) {
        this.fetchers = fetchers;
        this.cache = cache;
        this.capacity = capacity;
    }

    /** Starts to fetch the cursor's next bytes, up to {@code end}. */
    void fill(RunCursor cursor, long end) throws IOException {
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
        cache.nextWindow();
        fetch(pieces, cursor);
    }

    /** Waits for its fetches. If one fails, the window ends before the first byte that it should have brought. */
    void await() throws IOException {
        for (Fetch fetch : fetches) {
            try {
                Workers.await(fetch.done());
            } catch (FormatException e) {
                if (fetch.firstTarget() < size) {
                    size = fetch.firstTarget();
                    fault = e;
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

    private void fetch(List<Piece> sorted, RunCursor cursor) throws IOException {
        List<WantedFrame> span = new ArrayList<>();
        for (int from = 0; from < sorted.size(); ) {
            List<Piece> pieces = sorted.subList(from, frameEnd(sorted, from));
            from += pieces.size();
            BlobId pack = cursor.pack(pieces.get(0).pack());
            Frame frame = pieces.get(0).frame();
            if (!span.isEmpty() && !extendsSpan(span, pack, frame)) {
                send(span);
            }
            FrameCache.Slot slot = cache.find(pack, frame);
            if (slot == null) {
                span.add(new WantedFrame(pack, frame, pieces, cache.admit(pack, frame)));
            } else {
                WantedFrame cached = new WantedFrame(pack, frame, pieces, slot);
                fetches.add(new Fetch(cached.firstTarget(), fetchers.copy(cached, bytes)));
            }
        }
        if (!span.isEmpty()) {
            send(span);
        }
    }

    private void send(List<WantedFrame> span) {
        int firstTarget = span.stream().mapToInt(WantedFrame::firstTarget).min().orElseThrow();
        fetches.add(new Fetch(firstTarget, fetchers.fetch(List.copyOf(span), bytes)));
        span.clear();
    }

    private static int frameEnd(List<Piece> sorted, int from) {
        int end = from + 1;
        while (end < sorted.size() && PACK_ORDER.compare(sorted.get(from), sorted.get(end)) == 0) {
            end++;
        }
        return end;
    }

    /** A manifest may list a pack twice, so a frame may come again. It then ends the span that would fill its slot. */
    private static boolean extendsSpan(List<WantedFrame> span, BlobId pack, Frame frame) {
        int gap = frame.position() - span.get(span.size() - 1).frame().end();
        return pack.equals(span.get(0).pack())
                && gap >= 0
                && gap <= MOST_GAP_BYTES
                && frame.end() - span.get(0).frame().position() <= Fetchers.MOST_SPAN_BYTES;
    }
}
