package io.pleat.parcode.internal.chunks;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import java.io.IOException;

/**
 * Judges a file whose root does not end at its trailer. Offsets count from a file's own start, so whatever stands
 * before it, such as another file, leaves a gap of just its own size there, and the offsets lead to the wrong bytes.
 *
 * <p>The crate and {@code Document.encode} write the root last. Only a caller of {@code ChunkWriter} can leave a
 * harmless gap, of chunks that nothing refers to.
 */
final class StrayBytes {
    private final ChunkFile file;
    private final Trailer trailer;
    private final long count;

    StrayBytes(ChunkFile file, Trailer trailer, long count) {
        this.file = file;
        this.trailer = trailer;
        this.count = count;
    }

    /** Whether a tree stands where the trailer says, and none where bytes before the file would have pushed it. */
    boolean areUnusedChunks() throws IOException {
        return !areAnotherFile()
                && !isTrailerAt(trailer.rootOffset() + trailer.rootLength())
                && isParentAt(trailer.rootOffset())
                && !isParentAt(trailer.rootOffset() + count);
    }

    FormatException error() throws IOException {
        return areAnotherFile()
                ? new FormatException(
                        Reason.CORRUPT,
                        "parcode files cannot be joined, and here one ends and the last begins; cut them apart",
                        count)
                : new FormatException(
                        Reason.CORRUPT,
                        count + " bytes are not part of the file's chunks: something was put before the file or into"
                                + " it, or its trailer is damaged",
                        file.size() - Trailer.BYTES + Trailer.ROOT_AT);
    }

    private boolean areAnotherFile() throws IOException {
        return count > Trailer.BYTES && isTrailerAt(count - Trailer.BYTES);
    }

    private boolean isTrailerAt(long offset) throws IOException {
        return Trailer.isOne(file.read(offset, Trailer.BYTES));
    }

    private boolean isParentAt(long offset) throws IOException {
        try {
            Chunk chunk = Chunk.at(file, offset, trailer.rootLength(), file.size(), 0, 0);
            if (chunk.childCount() == 0) {
                return false;
            }
            // At the pushed place the children are pushed too, so there the table alone must do.
            return offset > trailer.rootOffset() || chunk.child(0).length() > 0;
        } catch (FormatException notAChunk) {
            return false;
        }
    }
}
