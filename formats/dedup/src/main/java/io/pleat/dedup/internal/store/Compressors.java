package io.pleat.dedup.internal.store;

import com.github.luben.zstd.ZstdCompressCtx;
import io.pleat.core.Level;
import io.pleat.core.internal.compression.ZstdFrames;
import java.util.ArrayDeque;
import java.util.Deque;

/** One job's zstd contexts: as many as have been needed at once. Thread-safe. */
final class Compressors implements AutoCloseable {
    private final Level level;

    // Guarded by this.
    private final Deque<ZstdCompressCtx> idle = new ArrayDeque<>();
    private boolean closed;

    Compressors(Level level) {
        this.level = level;
    }

    /** What zstd allocates for a context, for frames of a pack's size. */
    int contextBytes() {
        return level == Level.FAST ? 3 << 19 : 6 << 20;
    }

    /** Returns the size of the frame. */
    int compress(byte[] plain, int length, byte[] packed) {
        ZstdCompressCtx context = take();
        try {
            return context.compressByteArray(packed, 0, packed.length, plain, 0, length);
        } finally {
            giveBack(context);
        }
    }

    /** A context that a worker is still using is freed when it comes back. */
    @Override
    public synchronized void close() {
        closed = true;
        idle.forEach(ZstdCompressCtx::close);
        idle.clear();
    }

    private synchronized ZstdCompressCtx take() {
        return idle.isEmpty()
                ? new ZstdCompressCtx().setLevel(ZstdFrames.levelOf(level)).setChecksum(true)
                : idle.pop();
    }

    private synchronized void giveBack(ZstdCompressCtx context) {
        if (closed) {
            context.close();
        } else {
            idle.push(context);
        }
    }
}
