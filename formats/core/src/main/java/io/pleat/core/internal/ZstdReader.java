package io.pleat.core.internal;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes any series of zstd frames, reserving each frame's window before the library allocates it. */
public final class ZstdReader extends BulkInputStream {
    private static final int MAX_WINDOW_LOG = 31;

    private final InputStream source;
    private final Allowance window;
    private final @Nullable SeekTable frames;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx().setLongMax(MAX_WINDOW_LOG);
    private final ByteBuffer input = ByteBuffer.allocate(64 << 10).limit(0);
    private long bytesRead;
    private long frameOffset;

    private long plainInFrame;
    private boolean inFrame;
    private boolean oneFrame;

    /** Notes each frame that ends in {@code frames}, if that is given. */
    public ZstdReader(InputStream source, Workspace workspace, @Nullable SeekTable frames) {
        this.frames = frames;
        this.source = source;
        this.window = new Allowance(workspace, "a zstd window");
    }

    void stopAfterOneFrame() {
        oneFrame = true;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        ByteBuffer output = ByteBuffer.wrap(bytes, offset, length);
        while (inFrame || (!(oneFrame && bytesRead > 0) && startFrame())) {
            inFrame = !decode(output);
            plainInFrame += output.position() - offset;
            if (!inFrame && frames != null) {
                frames.add(bytesRead - input.remaining() - frameOffset, plainInFrame);
            }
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
        if (ZstdFrames.isPendingMark(header, input.remaining())) {
            return false;
        }
        plainInFrame = 0;
        try {
            window.cover(ZstdFrames.windowBytes(header));
        } catch (LimitException e) {
            throw e.at(frameOffset);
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
        window.release();
    }
}
