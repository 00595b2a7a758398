package io.pleat.logstream.internal.stored;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.store.Blob;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Part;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The plain bytes of one frame, or of a run of rows. It is filled again and again, and used by one thread at a time. */
public final class Block implements Closeable {
    private static final int SAMPLE_BYTES = 1024;

    private final Buffer plain;
    private final Buffer packed;
    private @Nullable Frame toUnpack;
    private long offset;
    private int size;
    private long linesBefore;
    private int from;
    private int to;

    Block(Workspace workspace, int weight) {
        this.plain = new Buffer(workspace, "a stretch of a log", weight);
        this.packed = new Buffer(workspace, "a packed frame", 1);
    }

    public byte[] bytes() {
        return plain.bytes();
    }

    /** The index of the first byte that was asked for. Those before it are good too. */
    public int from() {
        return from;
    }

    public int to() {
        return to;
    }

    /** How many line feeds the log has had before index 0, also in segments that have been removed. */
    public long linesBefore() {
        return linesBefore;
    }

    /** UTF-16 shows by its mark, or by the zero that is in the same half of each digit, space and Latin letter. */
    public void warnIfUtf16(Workspace workspace) {
        byte[] bytes = bytes();
        int sample = Math.min(size, SAMPLE_BYTES);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        int mark = offset == 0 && size >= 2 ? Bytes.getUnsignedShort(bytes, 0) : 0;
        if (mark == 0xfeff || mark == 0xfffe || (most > 1 + sample / 16 && most > 8 * Math.min(zeros[0], zeros[1]))) {
            workspace.warn("the log seems to be in UTF-16, but lines are split and searched as UTF-8;"
                    + " convert it first, as with iconv -f UTF-16 -t UTF-8");
        }
    }

    @Override
    public void close() {
        plain.close();
        packed.close();
    }

    /** Does all the waiting for a frame, and leaves the computing to {@link #unpack}. */
    void fetch(Blob blob, Frame frame) throws IOException {
        plain.grow(frame.size());
        blob.read(frame.position(), packed.grow(frame.packedSize()), 0, frame.packedSize());
        toUnpack = frame;
        offset = frame.offset();
        size = frame.size();
        linesBefore = frame.linesBefore();
    }

    /** Takes the rows that come next, as many as are sure to fit in a frame's size. */
    void take(PartCursor rows) throws IOException {
        toUnpack = null;
        offset = rows.peek().offset();
        size = 0;
        linesBefore = rows.peek().firstItem();
        while (size <= Frame.MAX_BYTES - Draft.MAX_ROW_BYTES && rows.atRow()) {
            Part row = rows.next();
            int end = size + Rows.size(row);
            Rows.decode(row, plain.grow(end), size);
            size = end;
        }
    }

    /** Marks what it has of a range of the log, and returns the offset at which that ends. */
    long select(long start, long end) {
        from = (int) (start - offset);
        to = (int) Math.min(size, end - offset);
        return offset + to;
    }

    void unpack() throws FormatException {
        if (toUnpack != null) {
            Frame.unpack(packed.bytes(), 0, toUnpack.packedSize(), plain.bytes(), 0, size, offset);
        }
    }
}
