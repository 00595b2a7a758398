package io.pleat.savestream.internal.frames;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.internal.compression.ZstdWriter;
import io.pleat.core.internal.compression.ZstdWriter.Tuning;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.internal.states.BlockTables;
import io.pleat.savestream.internal.states.Frame;
import io.pleat.savestream.internal.states.Pages;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Frames that wait in a temporary file, because their count must be written before them. They are packed and
 * compressed on another thread, while the next states are read.
 *
 * <p>Nearly all blocks are new in the first state. So that reading and compressing them overlap, the file begins with
 * those blocks, and the head of the first frame, which counts them, is kept apart. A small first state stays
 * with the later ones, whose blocks are often near copies of its own.
 */
public final class PendingFrames implements Closeable {
    private static final int BLOCKS_PER_TASK = 4096;
    private static final int BLOCKS_IN_A_SMALL_STATE = 8 * BLOCKS_PER_TASK;

    private final BlockTables tables;
    private final FileChannel file;
    private final Section firstBlocks;
    private final Section rest;
    private final PackingQueue backlog = new PackingQueue();
    private final SeekTable table = new SeekTable();
    private byte[] firstHead = new byte[0];
    private boolean largeFirst;
    private int nextBlock;
    private int count;

    public interface Copier {
        void copyTo(OutputStream out) throws IOException;
    }

    public PendingFrames(BlockTables tables, SavestreamOptions options, Workspace workspace) throws IOException {
        this.tables = tables;
        this.file = workspace.tempFile();
        this.nextBlock = tables.blocks().count();
        OutputStream out = FileRanges.tempOutput(file, 0);
        this.firstBlocks = new Section(out, Tuning.BLOCKS, options, workspace);
        this.rest = new Section(out, Tuning.ID_LISTS, options, workspace);
    }

    /** Packs the blocks that the first frame has so far, if they are many. */
    public void packAhead() throws IOException {
        if (count == 0
                && tables.blocks().count() - nextBlock >= (largeFirst ? BLOCKS_PER_TASK : BLOCKS_IN_A_SMALL_STATE)) {
            largeFirst = true;
            packNewBlocks(firstBlocks);
        }
    }

    /** Adds the frame that lists all blocks and superblocks that the tables have gained since the last. */
    public void add(Frame frame) throws IOException {
        if (count++ == 0) {
            ByteArrayOutputStream head = new ByteArrayOutputStream();
            new FramePacker(head).packHead(frame);
            firstHead = head.toByteArray();
            if (largeFirst) {
                packNewBlocks(firstBlocks);
            }
            backlog.add(0, this::finishFirstBlocks);
        } else {
            backlog.add(0, () -> rest.packer.packHead(frame));
        }
        packNewBlocks(rest);
        BlockTables snapshot = tables.snapshot();
        backlog.add(frame.memoryBytes(), () -> rest.packer.packTail(frame, snapshot));
    }

    public void finish() throws IOException {
        backlog.awaitAll();
        rest.finishInto(table);
    }

    public int count() {
        return count;
    }

    public boolean isWrapped() {
        return rest.zstd != null;
    }

    /** The zstd frames, once finished. */
    public SeekTable table() {
        return table;
    }

    /** The frames, once finished. With none, the file may still hold the blocks of a state that failed. */
    public InputStream open() {
        return count == 0 ? InputStream.nullInputStream() : Inputs.prepend(firstHead, FileRanges.input(file, 0));
    }

    /** Writes a whole file: an array header, any earlier frames, which {@code earlier} copies bare, then these. */
    public void writeFile(OutputStream out, byte[] header, @Nullable Copier earlier, Level level, Workspace workspace)
            throws IOException {
        if (!isWrapped()) {
            out.write(header);
            if (earlier != null) {
                earlier.copyTo(out);
            }
            open().transferTo(out);
            return;
        }
        // The header has a zstd frame of its own, which an append can overwrite.
        SeekTable all = new SeekTable();
        out.write(frameOf(header, all));
        if (earlier != null) {
            try (ZstdWriter again = new ZstdWriter(out, level, Tuning.ID_LISTS, workspace)) {
                earlier.copyTo(again);
                all.addAll(again.finishFrames());
            }
        }
        open().transferTo(out);
        all.addAll(table);
        out.write(all.toBytes());
    }

    @Override
    public void close() throws IOException {
        // With the file closed, a frame that is being packed fails at its next write.
        file.close();
        backlog.abandon(() -> {
            firstBlocks.free();
            rest.free();
        });
    }

    private void packNewBlocks(Section section) throws IOException {
        Pages blocks = tables.blocks().snapshot();
        int from = nextBlock;
        nextBlock = blocks.count();
        backlog.add(0, () -> section.packer.packBlocks(blocks, from));
    }

    private void finishFirstBlocks() throws IOException {
        if (isWrapped()) {
            firstHead = frameOf(firstHead, table);
        }
        firstBlocks.finishInto(table);
    }

    private static byte[] frameOf(byte[] plain, SeekTable table) {
        byte[] frame = ZstdFrames.frameOf(plain);
        table.add(frame.length, plain.length);
        return frame;
    }

    /** A stretch of the file that is compressed in one way, or not at all. */
    private static final class Section {
        final @Nullable ZstdWriter zstd;
        final FramePacker packer;

        Section(OutputStream out, Tuning tuning, SavestreamOptions options, Workspace workspace) {
            zstd = options.bare() ? null : new ZstdWriter(out, options.level(), tuning, workspace);
            packer = new FramePacker(zstd != null ? zstd : out);
        }

        void finishInto(SeekTable table) throws IOException {
            if (zstd != null) {
                table.addAll(zstd.finishFrames());
            }
            free();
        }

        void free() {
            if (zstd != null) {
                zstd.abandon();
            }
        }
    }
}
