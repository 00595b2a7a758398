package io.pleat.savestream;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.MeteredInput;
import io.pleat.savestream.internal.states.BlockTables;
import io.pleat.savestream.internal.states.Frame;
import io.pleat.savestream.internal.states.Layout;
import io.pleat.savestream.internal.states.StateBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * One state of a savestream. Its bytes are put together from the reader's blocks only when they are asked for. It
 * stays usable as the reader moves on, and after that is closed.
 */
public final class State {
    private final int index;
    private final long frameOffset;
    private final long frameBytes;
    private final Frame frame;
    private final byte[] info;
    private final BlockTables tables;

    State(int index, long frameOffset, long frameBytes, Frame frame, byte[] info, BlockTables tables) {
        this.index = index;
        this.frameOffset = frameOffset;
        this.frameBytes = frameBytes;
        this.frame = frame;
        this.info = info;
        this.tables = tables;
    }

    /** Its place in the series, from 0. */
    public int index() {
        return index;
    }

    /** The size of the state itself. */
    public long size() {
        return Layout.totalBytes(frame.header);
    }

    /** The size of its frame, before any zstd. */
    public long frameBytes() {
        return frameBytes;
    }

    /** How many blocks of 256 bytes no earlier state has. */
    public int newBlocks() {
        return frame.newBlocks;
    }

    public int newSuperblocks() {
        return frame.newSuperblocks;
    }

    public boolean hasChecksum() {
        return frame.checksum != Frame.NO_CHECKSUM;
    }

    /** Reads the state. If its checksum does not match, the stream fails in place of ending. */
    public InputStream open() throws IOException {
        MeteredInput bytes = new MeteredInput(assemble());
        return new BulkInputStream() {
            @Override
            protected int readSome(byte[] into, int offset, int length) throws IOException {
                int count = bytes.read(into, offset, length);
                if (bytes.count() == size() && hasChecksum() && bytes.crc32c() != (int) frame.checksum) {
                    throw located(
                            new FormatException(Reason.CHECKSUM_MISMATCH, "the state does not match its checksum"));
                }
                return count;
            }
        };
    }

    /** Writes the state. If its checksum does not match, nothing is written. */
    public void writeTo(OutputStream out) throws IOException {
        if (hasChecksum()) {
            open().transferTo(OutputStream.nullOutputStream());
        }
        assemble().transferTo(out);
    }

    boolean isJavaScriptDialect() {
        return frame.javaScript;
    }

    long memoryBytes() {
        return frame.memoryBytes() + info.length;
    }

    private InputStream assemble() throws IOException {
        try {
            return new StateBytes(frame, info, tables.bufferOf(frame.sequence));
        } catch (FormatException e) {
            throw located(e);
        }
    }

    private FormatException located(FormatException fault) {
        return fault.within("frame " + index, frameOffset);
    }
}
