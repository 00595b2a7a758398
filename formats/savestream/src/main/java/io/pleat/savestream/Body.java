package io.pleat.savestream;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.FileRanges;
import io.pleat.core.internal.SeekTable;
import io.pleat.core.internal.Workers;
import io.pleat.core.internal.ZstdFrames;
import io.pleat.core.internal.ZstdWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Frames that wait in a temporary file, because their count must be written before them. They are packed and
 * compressed on another thread, while the next states are read.
 */
final class Body implements Closeable {
    private static final int MOST_WAITING_FRAMES = 64;
    private static final long MOST_WAITING_BYTES = 4 << 20;

    private final FileChannel file;
    private final @Nullable ZstdWriter zstd;
    private final FramePacker packer;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers.daemons("pleat-frames"));
    private final Deque<Future<Long>> waiting = new ArrayDeque<>();
    private long waitingBytes;
    private SeekTable table = new SeekTable();
    private int count;
    private volatile boolean abandoned;

    Body(SavestreamOptions options, Workspace workspace) throws IOException {
        file = workspace.tempFile();
        OutputStream out = FileRanges.output(file, 0);
        zstd = options.zstd() ? new ZstdWriter(out, options.level(), ZstdWriter.Tuning.ID_LISTS, workspace) : null;
        packer = new FramePacker(zstd != null ? zstd : out);
        if (zstd != null) {
            // The other core has nothing to do until the first state has been read.
            waiting.add(thread.submit(() -> {
                ZstdWriter.loadLibrary();
                return 0L;
            }));
        }
    }

    void add(Frame frame, Store store) throws IOException {
        Store snapshot = store.snapshot();
        long bytes = frame.memoryBytes();
        waitingBytes += bytes;
        waiting.add(thread.submit(() -> {
            if (!abandoned) {
                packer.pack(frame, snapshot);
            }
            return bytes;
        }));
        count++;
        while (waiting.size() > MOST_WAITING_FRAMES || waitingBytes > MOST_WAITING_BYTES) {
            awaitOldest();
        }
    }

    void finish() throws IOException {
        while (!waiting.isEmpty()) {
            awaitOldest();
        }
        if (zstd != null) {
            table = zstd.finishFrames();
        }
    }

    int count() {
        return count;
    }

    boolean isWrapped() {
        return zstd != null;
    }

    /** The zstd frames, once finished. */
    SeekTable table() {
        return table;
    }

    InputStream open() {
        return FileRanges.input(file, 0);
    }

    /** Writes a whole file: an array header, any earlier frames, which {@code earlier} copies bare, then these. */
    void writeFile(OutputStream out, byte[] header, @Nullable Copier earlier, Level level, Workspace workspace)
            throws IOException {
        if (zstd == null) {
            out.write(header);
            if (earlier != null) {
                earlier.copyTo(out);
            }
            open().transferTo(out);
            return;
        }
        // The header has a zstd frame of its own, which an append can overwrite.
        byte[] head = ZstdFrames.frameOf(header);
        out.write(head);
        SeekTable all = new SeekTable();
        all.add(head.length, header.length);
        if (earlier != null) {
            try (ZstdWriter again = new ZstdWriter(out, level, ZstdWriter.Tuning.ID_LISTS, workspace)) {
                earlier.copyTo(again);
                all.addAll(again.finishFrames());
            }
        }
        open().transferTo(out);
        all.addAll(table);
        out.write(all.toBytes());
    }

    interface Copier {
        void copyTo(OutputStream out) throws IOException;
    }

    @Override
    public void close() throws IOException {
        if (abandoned) {
            return;
        }
        abandoned = true;
        // With the file closed, a frame that is being packed fails at its next write.
        file.close();
        Future<?> freed = thread.submit(() -> {
            if (zstd != null) {
                zstd.abandon();
            }
        });
        thread.shutdown();
        Workers.await(freed);
    }

    /** A failed frame stays first in line, so that nothing can be finished without it. */
    private void awaitOldest() throws IOException {
        waitingBytes -= Workers.await(waiting.element());
        waiting.remove();
    }
}
