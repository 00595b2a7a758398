package io.pleat.core;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into frames of a fixed size and compresses them on all cores. The bytes never depend on timing. */
final class ZstdWriter extends BulkOutputStream {
    private static final int FRAME_BYTES = 4 << 20;
    private static final int FIRST_BUFFER_BYTES = 64 << 10;
    private static final int MAX_IN_FLIGHT = Math.min(Workers.COUNT + 1, 8);

    private final OutputStream out;
    private final Workspace workspace;
    private final int zstdLevel;
    private final long bytesPerFrame;
    private final SeekTable table = new SeekTable();
    private final Deque<Future<Frame>> inFlight = new ArrayDeque<>();
    private final List<Frame> frames = new ArrayList<>();
    private @Nullable Frame filling;
    private boolean sound = true;

    ZstdWriter(OutputStream out, Level level, Workspace workspace) {
        this.out = out;
        this.workspace = workspace;
        this.zstdLevel = level == Level.FAST ? 3 : 15;
        long contextBytes = level == Level.FAST ? 2 << 20 : 66 << 20;
        this.bytesPerFrame = 2L * FRAME_BYTES + contextBytes;
    }

    @Override
    protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
        if (!sound) {
            throw new IOException("the envelope is closed, or a write to it has failed");
        }
        sound = false;
        for (int done = 0; done < length; ) {
            Frame frame = filling != null ? filling : nextFrame();
            done += frame.add(bytes, offset + done, length - done);
            filling = frame;
            if (frame.plainSize == FRAME_BYTES) {
                submit(frame);
            }
        }
        sound = true;
    }

    @Override
    public void close() throws IOException {
        try {
            if (sound) {
                sound = false;
                finish();
            }
        } finally {
            frames.forEach(Frame::free);
            workspace.release(frames.size() * bytesPerFrame);
            frames.clear();
        }
    }

    private void finish() throws IOException {
        if (filling != null) {
            submit(filling);
        } else if (frames.isEmpty()) {
            submit(nextFrame());
        }
        while (!inFlight.isEmpty()) {
            writeOldest();
        }
        out.write(table.toBytes());
    }

    private void submit(Frame frame) {
        inFlight.add(Workers.submit(frame::compress));
        filling = null;
    }

    /** Takes a new buffer only when all are busy and memory allows; otherwise waits for the oldest. */
    private Frame nextFrame() throws IOException {
        if (inFlight.size() == MAX_IN_FLIGHT
                || (!inFlight.isEmpty() && inFlight.element().isDone())) {
            return writeOldest();
        }
        try {
            workspace.reserve(bytesPerFrame, "the zstd envelope");
        } catch (LimitException e) {
            if (inFlight.isEmpty()) {
                throw e;
            }
            return writeOldest();
        }
        Frame frame = new Frame(zstdLevel, frames.isEmpty() ? FIRST_BUFFER_BYTES : FRAME_BYTES);
        frames.add(frame);
        return frame;
    }

    private Frame writeOldest() throws IOException {
        Frame frame = Workers.await(inFlight.remove());
        out.write(frame.packed, 0, frame.packedSize);
        table.add(frame.packedSize, frame.plainSize);
        frame.plainSize = 0;
        return frame;
    }

    private static final class Frame {
        private final ZstdCompressCtx context;
        private byte[] plain;
        private byte[] packed = new byte[0];
        private int plainSize;
        private int packedSize;

        Frame(int zstdLevel, int capacity) {
            context = new ZstdCompressCtx().setLevel(zstdLevel).setChecksum(true);
            plain = new byte[capacity];
        }

        int add(byte[] bytes, int offset, int length) {
            int count = Math.min(length, FRAME_BYTES - plainSize);
            if (plainSize + count > plain.length) {
                plain = Arrays.copyOf(plain, FRAME_BYTES);
            }
            System.arraycopy(bytes, offset, plain, plainSize, count);
            plainSize += count;
            return count;
        }

        synchronized Frame compress() {
            int bound = (int) Zstd.compressBound(plainSize);
            if (packed.length < bound) {
                packed = new byte[bound];
            }
            packedSize = context.compressByteArray(packed, 0, packed.length, plain, 0, plainSize);
            return this;
        }

        /** Synchronized, so that an abandoned envelope does not free a context that a worker is using. */
        synchronized void free() {
            context.close();
        }
    }
}
