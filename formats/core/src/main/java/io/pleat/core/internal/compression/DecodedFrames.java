package io.pleat.core.internal.compression;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What the frames of a stream turned out to hold, kept until a seek table after them says what they should. */
final class DecodedFrames {
    private static final int MEMORY_PER_FRAME = 48;

    /** Only those with plain bytes, in order. */
    private final List<Frame> frames = new ArrayList<>();

    private final Allowance memory;

    private record Frame(long offset, long packedSize, long plainSize, int checksum) {}

    DecodedFrames(Workspace workspace) {
        this.memory = new Allowance(workspace, "the list of zstd frames");
    }

    void add(long offset, long packedSize, long plainSize, int checksum) throws IOException {
        if (plainSize > 0) {
            memory.cover((frames.size() + 1L) * MEMORY_PER_FRAME);
            frames.add(new Frame(offset, packedSize, plainSize, checksum));
        }
    }

    /**
     * Compares the table at {@code offset} with the frames before it. It goes backwards, because in joined files a table
     * covers only its own.
     */
    void check(byte[] table, SeekTable.Footer footer, long offset) throws FormatException {
        int next = frames.size() - 1;
        long start = offset;
        for (long index = footer.count() - 1; index >= 0; index--) {
            SeekTable.Entry entry = footer.entry(table, (int) index * footer.entryBytes());
            start -= entry.packedSize();
            if (next >= 0 && frames.get(next).offset >= start) {
                Frame frame = frames.get(next--);
                entry.check(frame.offset, frame.packedSize, frame.plainSize, frame.checksum);
            } else if (entry.plainSize() > 0 || start < 0) {
                throw missingFrames(offset);
            }
        }
    }

    static FormatException missingFrames(long tableOffset) {
        return new FormatException(Reason.CORRUPT, "the zstd seek table lists frames that are not there", tableOffset);
    }

    void release() {
        frames.clear();
        memory.release();
    }
}
