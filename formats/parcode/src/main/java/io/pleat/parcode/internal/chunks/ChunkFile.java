package io.pleat.parcode.internal.chunks;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.FileRanges;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.RandomAccess;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.List;

/**
 * A V4 file, of any size. Nothing is read until it is asked for. Not thread-safe. It ends in:
 *
 * <pre>
 * "PAR4" | u16 version | u64 root offset | u64 root length | u32 unused
 * </pre>
 */
public final class ChunkFile {
    static final int TRAILER_BYTES = 26;
    static final int MAGIC = 'P' | 'A' << 8 | 'R' << 16 | '4' << 24;
    static final short VERSION = 4;

    final Workspace workspace;

    private final RandomAccess bytes;
    private final long size;
    private final Chunk root;
    private long bytesRead;

    private ChunkFile(RandomAccess bytes, Workspace workspace) throws IOException {
        workspace.reserve(6L * Chunk.UNCOUNTED_BYTES, "small chunks");
        this.bytes = bytes;
        this.workspace = workspace;
        this.size = bytes.size();
        if (size == 0) {
            throw Inputs.empty();
        }
        long start = Math.max(0, size - TRAILER_BYTES);
        byte[] trailer = read(start, (int) (size - start));
        if (size < TRAILER_BYTES || Bytes.getInt(trailer, 0) != MAGIC) {
            throw new FormatException(
                    Reason.UNKNOWN_FORMAT,
                    "not a parcode file, or one cut short: the magic PAR4 is not at its end",
                    start);
        }
        if (Bytes.getUnsignedShort(trailer, 4) != VERSION) {
            throw new FormatException(
                    Reason.UNSUPPORTED,
                    "parcode version " + Bytes.getUnsignedShort(trailer, 4) + " is not supported",
                    start + 4);
        }
        this.root = Chunk.at(this, Bytes.getLong(trailer, 6), Bytes.getLong(trailer, 14), start, start + 6, 0);
    }

    /** Opens a file, bare or inside zstd. The caller closes {@code file} when done. */
    public static ChunkFile open(FileChannel file, Workspace workspace) throws IOException {
        RandomAccess bytes = RandomAccess.of(file);
        // A bare file may begin with a zstd payload, so its end is what tells.
        byte[] end = FileRanges.input(file, Math.max(0, bytes.size() - TRAILER_BYTES))
                .readNBytes(Integer.BYTES);
        boolean bare = end.length == Integer.BYTES && Bytes.getInt(end, 0) == MAGIC;
        return new ChunkFile(bare ? bytes : RandomAccess.unwrapping(file, workspace), workspace);
    }

    public long size() {
        return size;
    }

    public Chunk root() {
        return root;
    }

    /** The chunk that these child numbers lead to from the root. */
    public Chunk chunk(List<Integer> path) throws IOException {
        Chunk chunk = root;
        for (int index : path) {
            chunk = chunk.child(index);
        }
        return chunk;
    }

    /** How many bytes of the file have been read since it was opened. */
    public long bytesRead() {
        return bytesRead;
    }

    byte[] read(long position, int length) throws IOException {
        byte[] into = new byte[length];
        bytes.read(position, into, 0, length);
        bytesRead += length;
        return into;
    }
}
