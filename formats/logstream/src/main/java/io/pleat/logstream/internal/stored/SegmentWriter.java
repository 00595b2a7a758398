package io.pleat.logstream.internal.stored;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.internal.compression.ZstdWriter;
import io.pleat.core.store.BlobAccess;
import io.pleat.core.store.BlobWriter;
import io.pleat.core.store.Segment;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Writes one segment: a blob in zstd's seekable format, whose frames end at line ends where they can.
 *
 * <pre>
 * frame ... | a skippable frame with each one's {@link GramFilter} | seek table
 * </pre>
 */
final class SegmentWriter implements Closeable {
    /** From this size on, a frame ends with the next line. */
    private static final int FRAME_ENOUGH = Frame.MAX_BYTES - (256 << 10);

    /** The same for a segment, which so has four frames. */
    private static final int ENOUGH = 4 * FRAME_ENOUGH;

    /** From this size on, a segment ends even within a line. */
    private static final int TOO_MUCH = 32 << 20;

    /** A frame's filter adds at most one part in this many to it. */
    private static final int FILTER_SHARE = 64;

    /** A frame that could not afford this much is quickly unpacked anyway. */
    private static final int LEAST_FILTER_BYTES = 32;

    private final Workspace workspace;
    private final BlobWriter blob;
    private final ZstdWriter frames;
    private final GramFilter.Collector grams;
    private final List<Ended> ended = new ArrayList<>();
    private int size;
    private int frameSize;
    private int frameLines;
    private boolean atLineEnd;

    /** A frame that may still be being packed. */
    private record Ended(int size, int lines, boolean atLineEnd, BitSet grams) {}

    SegmentWriter(BlobAccess blobs, Level level, Workspace workspace) throws IOException {
        workspace.reserve(GramFilter.Collector.MEMORY_BYTES, "a segment's filters");
        this.workspace = workspace;
        this.grams = new GramFilter.Collector();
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
            grams.add(bytes, at, end);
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
        List<FrameIndex.Entry> entries = new ArrayList<>();
        ByteArrayOutputStream filters = new ByteArrayOutputStream();
        long lines = 0;
        for (Ended frame : ended) {
            int packedSize = (int) table.packedSize(entries.size());
            int share = packedSize / FILTER_SHARE;
            byte[] filter = frame.atLineEnd && share >= LEAST_FILTER_BYTES
                    ? GramFilter.bitsOf(frame.grams, share)
                    : new byte[0];
            filters.writeBytes(filter);
            entries.add(new FrameIndex.Entry(packedSize, frame.size, frame.lines, filter.length));
            lines += frame.lines;
        }
        blob.write(ByteBuffer.allocate(ZstdFrames.SKIPPABLE_HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(ZstdFrames.SKIPPABLE_MAGIC)
                .putInt(filters.size())
                .array());
        filters.writeTo(blob);
        table.add((long) ZstdFrames.SKIPPABLE_HEADER_BYTES + filters.size(), 0);
        blob.write(table.toBytes());
        return new Segment(blob.finish(), size, lines, FrameIndex.toNote(entries));
    }

    @Override
    public void close() throws IOException {
        frames.abandon();
        workspace.release(GramFilter.Collector.MEMORY_BYTES);
        blob.close();
    }

    private void endFrame() {
        frames.endFrame();
        ended.add(new Ended(frameSize, frameLines, atLineEnd, grams.finish()));
        frameSize = 0;
        frameLines = 0;
    }

    /** Where to stop: at the first line end after {@code least} bytes, and after {@code most} at the latest. */
    private static int cut(byte[] bytes, int from, int to, int least, int most) {
        int limit = from + Math.min(to - from, most);
        return Math.min(limit, Lines.end(bytes, Math.min(limit, from + Math.max(0, least - 1)), limit) + 1);
    }
}
