package io.pleat.core;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Decodes any series of zstd frames, reserving each frame's window before the library allocates it. */
final class ZstdReader extends BulkInputStream {
    private static final int MAX_WINDOW_LOG = 31;

    private final InputStream source;
    private final Workspace workspace;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx().setLongMax(MAX_WINDOW_LOG);
    private final ByteBuffer input = ByteBuffer.allocate(64 << 10).limit(0);
    private long bytesRead;
    private long frameOffset;
    private long reserved;
    private boolean inFrame;

    ZstdReader(InputStream source, Workspace workspace) {
        this.source = source;
        this.workspace = workspace;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        ByteBuffer output = ByteBuffer.wrap(bytes, offset, length);
        while (inFrame || startFrame()) {
            inFrame = !decode(output);
            if (output.position() > offset) {
                return output.position() - offset;
            }
            if (inFrame && !input.hasRemaining() && !fill()) {
                throw new FormatException(Reason.TRUNCATED, "the zstd envelope is cut short", bytesRead);
            }
        }
        return -1;
    }

    /** Returns whether the frame has ended. */
    private boolean decode(ByteBuffer output) throws FormatException {
        try {
            return context.decompressByteBufferStream(output, input);
        } catch (ZstdException e) {
            boolean checksum = Math.abs(e.getErrorCode()) == Zstd.errChecksumWrong();
            throw new FormatException(
                    checksum ? Reason.CHECKSUM_MISMATCH : Reason.CORRUPT,
                    "a zstd frame is damaged: " + e.getMessage(),
                    frameOffset);
        }
    }

    private boolean startFrame() throws IOException {
        boolean more = true;
        while (more && input.remaining() < ZstdFrames.MAX_HEADER_BYTES) {
            more = fill();
        }
        if (!input.hasRemaining()) {
            return false;
        }
        frameOffset = bytesRead - input.remaining();
        byte[] header = new byte[ZstdFrames.MAX_HEADER_BYTES];
        input.get(input.position(), header, 0, Math.min(header.length, input.remaining()));
        long window = ZstdFrames.windowBytes(header);
        if (window > reserved) {
            try {
                workspace.reserve(window - reserved, "a zstd window");
            } catch (LimitException e) {
                throw e.at(frameOffset);
            }
            reserved = window;
        }
        return true;
    }

    private boolean fill() throws IOException {
        input.compact();
        int count = source.read(input.array(), input.position(), input.remaining());
        int added = Math.max(count, 0);
        input.position(input.position() + added).flip();
        bytesRead += added;
        return count >= 0;
    }

    @Override
    public void close() {
        context.close();
        workspace.release(reserved);
        reserved = 0;
    }
}
