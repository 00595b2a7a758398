package io.pleat.dedup.internal.store;

import com.github.luben.zstd.ZstdDecompressCtx;
import io.pleat.core.internal.Workers;
import io.pleat.core.store.Blob;
import io.pleat.dedup.internal.packs.Frame;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** One read's threads. Each fetches frames that lie near each other in one request, and unpacks them into a window. */
final class Fetchers implements AutoCloseable {
    /** The most that the store fetches in one request, wherever in a page it starts. */
    static final int MOST_SPAN_BYTES = 31 * (32 << 10);

    /** Twice the span, since the store has a buffer of its own. */
    private static final int BYTES_PER_THREAD = 2 * MOST_SPAN_BYTES + Frame.MAX_PLAIN_BYTES + (256 << 10);

    /** More than there are cores, since a request to S3 is mostly a wait. */
    private static final int MOST_THREADS = Math.min(16, 2 * Workers.COUNT);

    private final ExecutorService threads;
    private final Queue<Buffers> idle = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    private static final class Buffers {
        final byte[] packed = new byte[MOST_SPAN_BYTES];
        final byte[] plain = new byte[Frame.MAX_PLAIN_BYTES];
    }

    /** Takes no more threads than a read of this size can keep busy. */
    Fetchers(long readBytes, Reservation memory) throws IOException {
        int count = memory.between(1, Math.min(MOST_THREADS, readBytes / Frame.MAX_PLAIN_BYTES), BYTES_PER_THREAD);
        threads = Executors.newFixedThreadPool(count, Workers.daemons("pleat-unpack"));
    }

    /** The pieces are of one pack, in the order of their frames, which span at most {@link #MOST_SPAN_BYTES}. */
    Future<?> fetch(Blob pack, List<Piece> pieces, byte[] window) {
        return threads.submit(() -> {
            if (!closed) {
                Buffers buffers = Objects.requireNonNullElseGet(idle.poll(), Buffers::new);
                try {
                    unpack(pack, pieces, window, buffers);
                } finally {
                    idle.add(buffers);
                }
            }
            return window;
        });
    }

    /** Fetches that have not begun are dropped. */
    @Override
    public void close() {
        closed = true;
        threads.shutdown();
    }

    private static void unpack(Blob pack, List<Piece> pieces, byte[] window, Buffers buffers) throws IOException {
        int start = pieces.get(0).frame().position();
        pack.read(
                start, buffers.packed, 0, pieces.get(pieces.size() - 1).frame().end() - start);
        try (ZstdDecompressCtx zstd = new ZstdDecompressCtx()) {
            int unpacked = -1;
            for (Piece piece : pieces) {
                if (piece.frame().position() != unpacked) {
                    unpacked = piece.frame().position();
                    piece.frame().unpack(zstd, buffers.packed, unpacked - start, buffers.plain);
                }
                System.arraycopy(buffers.plain, piece.from(), window, piece.target(), piece.length());
            }
        }
    }
}
