package io.pleat.core.internal.compression;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.XxHash64;
import io.pleat.core.internal.files.FileRanges;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decodes any series of zstd frames, reserving each frame's window before the library allocates it. A seek table among
 * them is checked against the frames that it lists.
 */
public final class ZstdReader extends BulkInputStream {
    private static final int MAX_WINDOW_LOG = 31;

    /** A file that is appended to in place begins with a frame that holds only a count, of at most this size. */
    private static final int MAX_COUNT_BYTES = 5;

    /** A seek table may list this many frames more than were seen: a router merges leading skippable ones. */
    private static final int SPARE_ENTRIES = 1 << 16;

    private final InputStream source;
    private final Workspace workspace;
    private final Allowance window;
    private final Allowance tableMemory;
    private final DecodedFrames decoded;
    private final @Nullable SeekTable frames;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx().setLongMax(MAX_WINDOW_LOG);
    private final ByteBuffer input = ByteBuffer.allocate(64 << 10).limit(0);
    private SeekTable.@Nullable Entry onlyFrame;
    private long bytesRead;
    private long frameCount;
    private boolean appendable;
    private boolean afterTable;
    private boolean ended;

    // The frame that is being decoded. One with a checksum of its own ends in it; any other is hashed here.
    private boolean inFrame;
    private long frameOffset;
    private long plainInFrame;
    private int lastWord;
    private @Nullable XxHash64 hash;

    /** Notes each frame that ends in {@code frames}, if that is given. */
    public ZstdReader(InputStream source, Workspace workspace, @Nullable SeekTable frames) {
        this.frames = frames;
        this.source = source;
        this.workspace = workspace;
        this.window = new Allowance(workspace, "a zstd window");
        this.tableMemory = new Allowance(workspace, "a seek table");
        this.decoded = new DecodedFrames(workspace);
    }

    /** What a zstd file holds, or {@code in} itself if it is not one. Closing the result leaves {@code in} open. */
    public static InputStream unwrap(InputStream in, Workspace workspace) throws IOException {
        byte[] head = in.readNBytes(Integer.BYTES);
        InputStream source = Inputs.prepend(head, in);
        return ZstdFrames.begins(head) ? new ZstdReader(source, workspace, null) : source;
    }

    /** Reads the frame at {@code offset}, and checks it against its entry in the seek table. */
    static ZstdReader ofOneFrame(FileChannel file, long offset, SeekTable.Entry listed, Workspace workspace) {
        ZstdReader reader = new ZstdReader(FileRanges.input(file, offset), workspace, null);
        reader.onlyFrame = listed;
        reader.bytesRead = offset;
        return reader;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        while (inFrame || (!ended && startFrame())) {
            int count = inFrame ? decode(bytes, offset, length) : 0;
            if (!inFrame) {
                endFrame();
            }
            if (count > 0) {
                return count;
            }
            if (inFrame && !input.hasRemaining()) {
                requireMore();
            }
        }
        ended = true;
        return -1;
    }

    /** Returns false at the end of the stream. A skippable frame is consumed at once. */
    private boolean startFrame() throws IOException {
        boolean more = true;
        while (more && input.remaining() < ZstdFrames.MAX_HEADER_BYTES) {
            more = fill();
        }
        if (!input.hasRemaining()) {
            return false;
        }
        frameOffset = position();
        plainInFrame = 0;
        byte[] header = new byte[ZstdFrames.MAX_HEADER_BYTES];
        input.get(input.position(), header, 0, Math.min(header.length, input.remaining()));
        // An append removes the table first, so after one these bytes are no mark.
        if (appendable && !afterTable && ZstdFrames.isPendingMark(header, input.remaining())) {
            workspace.warn("what follows byte " + frameOffset + " is left out: it is an append that did not finish");
            return false;
        }
        if (!ZstdFrames.begins(header)) {
            throw ZstdFrames.notAFrame(header, input.remaining(), frameOffset);
        }
        afterTable = false;
        try {
            if (ZstdFrames.isSkippable(Bytes.getInt(header, 0))) {
                skipFrame(header);
            } else {
                window.cover(ZstdFrames.windowBytes(header));
                hash = ZstdFrames.hasChecksum(header) ? null : new XxHash64();
                inFrame = true;
            }
        } catch (LimitException e) {
            throw e.at(frameOffset);
        }
        return true;
    }

    private int decode(byte[] bytes, int offset, int length) throws FormatException {
        ByteBuffer output = ByteBuffer.wrap(bytes, offset, length);
        int from = input.position();
        try {
            inFrame = !context.decompressByteBufferStream(output, input);
        } catch (ZstdException e) {
            boolean checksum = Math.abs(e.getErrorCode()) == Zstd.errChecksumWrong();
            throw new FormatException(
                    checksum ? Reason.CHECKSUM_MISMATCH : Reason.CORRUPT,
                    "a zstd frame is damaged: " + e.getMessage(),
                    frameOffset);
        }
        for (int at = Math.max(from, input.position() - Integer.BYTES); at < input.position(); at++) {
            lastWord = (lastWord >>> Byte.SIZE) | (input.get(at) << 24);
        }
        int count = output.position() - offset;
        if (hash != null) {
            hash.update(bytes, offset, count);
        }
        plainInFrame += count;
        return count;
    }

    private void endFrame() throws IOException {
        long packed = position() - frameOffset;
        int checksum = hash == null ? lastWord : (int) hash.digest();
        if (frameCount++ == 0) {
            appendable = plainInFrame > 0 && plainInFrame <= MAX_COUNT_BYTES;
        }
        if (frames != null) {
            frames.add(packed, plainInFrame);
        }
        if (onlyFrame != null) {
            onlyFrame.check(frameOffset, packed, plainInFrame, checksum);
            ended = true;
        } else {
            decoded.add(frameOffset, packed, plainInFrame, checksum);
        }
    }

    private void skipFrame(byte[] header) throws IOException {
        skip(ZstdFrames.SKIPPABLE_HEADER_BYTES, null);
        long length = Bytes.getUnsignedInt(header, Integer.BYTES);
        if (Bytes.getInt(header, 0) != SeekTable.FRAME_MAGIC || length < SeekTable.FOOTER_BYTES) {
            skip(length, null);
            return;
        }
        // Other skippable frames may have the table's magic. Only the footer tells.
        long entryBytes = length - SeekTable.FOOTER_BYTES;
        boolean fits =
                entryBytes <= Math.min((frameCount + SPARE_ENTRIES) * SeekTable.MAX_ENTRY_BYTES, Bytes.MAX_ARRAY);
        tableMemory.cover(fits ? entryBytes : 0);
        byte[] entries = fits ? new byte[(int) entryBytes] : null;
        byte[] end = new byte[SeekTable.FOOTER_BYTES];
        skip(entryBytes, entries);
        skip(end.length, end);
        Optional<SeekTable.Footer> footer = SeekTable.Footer.of(end, position() - end.length);
        if (footer.isPresent()) {
            if (entries == null || footer.get().tableBytes() != length) {
                throw DecodedFrames.missingFrames(frameOffset);
            }
            decoded.check(entries, footer.get(), frameOffset);
            afterTable = true;
        }
    }

    private void skip(long count, byte @Nullable [] copy) throws IOException {
        for (long done = 0; done < count; ) {
            if (!input.hasRemaining()) {
                requireMore();
            }
            int step = (int) Math.min(count - done, input.remaining());
            if (copy != null) {
                input.get(input.position(), copy, (int) done, step);
            }
            input.position(input.position() + step);
            done += step;
        }
    }

    private long position() {
        return bytesRead - input.remaining();
    }

    private void requireMore() throws IOException {
        if (!fill()) {
            throw ZstdFrames.cutShort(bytesRead);
        }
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
        tableMemory.release();
        decoded.release();
    }
}
