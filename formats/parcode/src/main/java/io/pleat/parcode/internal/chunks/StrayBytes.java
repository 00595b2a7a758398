package io.pleat.parcode.internal.chunks;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import java.io.IOException;
import java.util.Arrays;

/**
 * Judges a file whose root does not end at its trailer. Offsets count from a file's own start, so whatever stands
 * before it, such as another file, leaves a gap of just its own size there, and the offsets lead to the wrong bytes.
 *
 * <p>A caller of {@code ChunkWriter} may leave such a gap too, of chunks that the root does not use. Since a payload can
 * be any bytes, the two cannot always be told apart. So a gap is refused if chunks cannot explain it, and is otherwise
 * a warning.
 */
final class StrayBytes {
    /** Enough to make a chance fit unlikely, and few enough that opening stays cheap. */
    private static final int MOST_CHILDREN_TRIED = 64;

    private final ChunkFile file;
    private final Trailer trailer;
    private final long rootEnd;
    private final long trailerAt;
    private final long count;

    StrayBytes(ChunkFile file, Trailer trailer) {
        this.file = file;
        this.trailer = trailer;
        this.rootEnd = trailer.rootOffset() + trailer.rootLength();
        this.trailerAt = file.size() - Trailer.BYTES;
        this.count = trailerAt - rootEnd;
    }

    void refuseOrWarn() throws IOException {
        if (count > Trailer.BYTES && Trailer.isOne(file.read(count - Trailer.BYTES, Trailer.BYTES))) {
            throw new FormatException(
                    Reason.CORRUPT,
                    "parcode files cannot be joined, and here one ends and the last begins; cut them apart",
                    count);
        }
        if (isTrailerRepeated() || !couldBeChunks()) {
            throw new FormatException(
                    Reason.CORRUPT,
                    count + " bytes are not part of the file's chunks: something was put before the file or into"
                            + " it, or its trailer is damaged",
                    trailerAt + Trailer.ROOT_AT);
        }
        file.workspace.warn("the " + count + " bytes from byte " + rootEnd + " on are not used by the file's root:"
                + " unless its writer left chunks there, something was put before the file or into it, and what is"
                + " read may be wrong");
    }

    private boolean isTrailerRepeated() throws IOException {
        return Arrays.equals(file.read(rootEnd, Trailer.BYTES), file.read(trailerAt, Trailer.BYTES));
    }

    /** Whether the root and the gap both end as chunks do, with references that lead to chunks. */
    private boolean couldBeChunks() throws IOException {
        try {
            tryChildren(chunkAt(trailer.rootOffset(), trailer.rootLength()));
            // Nothing says where the last chunk starts, so it is taken to have no payload.
            long unknown = chunkAt(rootEnd, count).storedBytes();
            tryChildren(chunkAt(rootEnd + unknown, count - unknown));
            return true;
        } catch (FormatException e) {
            if (e.reason() != Reason.CORRUPT && e.reason() != Reason.UNSUPPORTED) {
                throw e;
            }
            return false;
        }
    }

    private Chunk chunkAt(long offset, long length) throws IOException {
        return Chunk.at(file, offset, length, trailerAt, trailerAt, 0);
    }

    private static void tryChildren(Chunk chunk) throws IOException {
        for (int index = 0; index < Math.min(chunk.childCount(), MOST_CHILDREN_TRIED); index++) {
            chunk.child(index);
        }
    }
}
