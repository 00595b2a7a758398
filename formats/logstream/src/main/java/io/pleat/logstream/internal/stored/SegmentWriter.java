package io.pleat.logstream.internal.stored;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.internal.compression.ZstdWriter;
import io.pleat.core.store.BlobAccess;
import io.pleat.core.store.BlobWriter;
import io.pleat.core.store.Segment;
import java.io.Closeable;
import java.io.IOException;

/** Writes one segment: a blob in zstd's seekable format, whose frames end at line ends where they can. */
final class SegmentWriter implements Closeable {
    /** From this size on, a frame ends with the next line. */
    private static final int FRAME_ENOUGH = Frame.MAX_BYTES - (256 << 10);

    /** The same for a segment, which so has four frames. */
    private static final int ENOUGH = 4 * FRAME_ENOUGH;

    /** From this size on, a segment ends even within a line. */
    private static final int TOO_MUCH = 32 << 20;

    private final BlobWriter blob;
    private final ZstdWriter frames;
    private final FrameIndex index = new FrameIndex();
    private int size;
    private int frameSize;
    private int frameLines;
    private boolean atLineEnd;

    SegmentWriter(BlobAccess blobs, Level level, Workspace workspace) throws IOException {
        this.blob = blobs.create();
        this.frames = new ZstdWriter(blob, level, ZstdWriter.Tuning.GENERAL, workspace);
    }

    boolean isFull() {
        return size >= (atLineEnd ? ENOUGH : TOO_MUCH);
    }

    /** Writes until it is full, and returns the index of the first byte that it has not taken. */
    int fill(byte[] bytes, int from, int to) throws IOException {
        int end = cut(bytes, from, to, ENOUGH - size, TOO_MUCH - size);
        write(bytes, from, end);
        return end;
    }

    /** Writes all of a range, full or not. */
    void write(byte[] bytes, int from, int to) throws IOException {
        for (int at = from; at < to; ) {
            int end = cut(bytes, at, to, FRAME_ENOUGH - frameSize, Frame.MAX_BYTES - frameSize);
            frames.write(bytes, at, end - at);
            size += end - at;
            frameSize += end - at;
            frameLines += Lines.count(bytes, at, end);
            atLineEnd = bytes[end - 1] == '\n';
            if (frameSize >= (atLineEnd ? FRAME_ENOUGH : Frame.MAX_BYTES)) {
                endFrame();
            }
            at = end;
        }
    }

    /** Makes the blob durable. Something must have been written. */
    Segment finish() throws IOException {
        if (frameSize > 0) {
            endFrame();
        }
        SeekTable table = frames.finishFrames();
        blob.write(table.toBytes());
        return new Segment(blob.finish(), size, index.lines(), index.toNote(table));
    }

    @Override
    public void close() throws IOException {
        frames.abandon();
        blob.close();
    }

    private void endFrame() {
        frames.endFrame();
        index.add(frameSize, frameLines);
        frameSize = 0;
        frameLines = 0;
    }

    /** Where to stop: at the first line end after {@code least} bytes, and after {@code most} at the latest. */
    private static int cut(byte[] bytes, int from, int to, int least, int most) {
        int limit = from + Math.min(to - from, most);
        return Math.min(limit, Lines.end(bytes, Math.min(limit, from + Math.max(0, least - 1)), limit) + 1);
    }
}
