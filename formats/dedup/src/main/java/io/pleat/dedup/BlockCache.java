package io.pleat.dedup;

import static java.util.Objects.requireNonNull;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.files.FileRanges;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Holds blocks' bytes: in memory while the workspace can spare it, and beyond that in a temporary file. */
final class BlockCache {
    private static final int RESERVE_STEP = 1 << 20;

    private final Workspace workspace;
    private final long slotBytes;
    private final Deque<Long> freeSlots = new ArrayDeque<>();
    private @Nullable FileChannel file;
    private long fileEnd;

    /** Reserved, and not in use. */
    private long spare;

    BlockCache(Header header, Workspace workspace) {
        this.workspace = workspace;
        this.slotBytes = header.maxBlockBytes();
    }

    Block store(InputStream source, int size) throws IOException {
        Block block = new Block(size);
        if (size > spare && workspace.reserveSpare(Math.max(size, RESERVE_STEP))) {
            spare += Math.max(size, RESERVE_STEP);
        }
        if (size <= spare) {
            spare -= size;
            block.bytes = new byte[size];
            source.readNBytes(block.bytes, 0, size);
            return block;
        }
        if (file == null) {
            file = workspace.tempFile();
        }
        if (freeSlots.isEmpty()) {
            freeSlots.push(fileEnd);
            fileEnd += slotBytes;
        }
        block.fileOffset = freeSlots.pop();
        Inputs.copy(source, FileRanges.tempOutput(file, block.fileOffset), size);
        return block;
    }

    void read(Block block, int from, byte[] into, int offset, int length) throws IOException {
        if (block.bytes != null) {
            System.arraycopy(block.bytes, from, into, offset, length);
        } else {
            FileRanges.readFully(requireNonNull(file), block.fileOffset + from, into, offset, length);
        }
    }

    void free(Block block) {
        if (block.bytes != null) {
            spare += block.size;
        } else {
            freeSlots.push(block.fileOffset);
        }
    }
}
