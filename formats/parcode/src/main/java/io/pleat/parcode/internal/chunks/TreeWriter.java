package io.pleat.parcode.internal.chunks;

import io.pleat.core.Level;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Workers;
import io.pleat.parcode.Compression;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;

/**
 * Writes a chunk tree bottom-up, as a stream. Chunks are compressed on all cores and written in the order given, so the
 * bytes are the same on every run. {@link Chunk} shows the layout. Not thread-safe.
 */
public final class TreeWriter {
    private static final int BATCH_BYTES = 256 << 10;
    private static final int MOST_BATCHES = Math.min(Workers.COUNT, 8) + 1;

    /** Nothing smaller shrinks enough to pay for its declared size. */
    private static final int SMALLEST_COMPRESSED = 32;

    private final OutputStream out;
    private final Level level;
    private final Workspace workspace;
    private final Deque<Future<Batch>> compressing = new ArrayDeque<>();
    private final byte[] word = new byte[Chunk.REFERENCE_BYTES];
    private Batch batch = new Batch();
    private long position;

    private static final class Pending {
        final ChunkAddress ref = new ChunkAddress();
        final List<ChunkAddress> children;
        byte[] payload;
        Compression compression;

        Pending(byte[] payload, Compression compression, List<ChunkAddress> children) {
            this.payload = payload;
            this.compression = payload.length < SMALLEST_COMPRESSED ? Compression.NONE : compression;
            this.children = children;
        }
    }

    private static final class Batch {
        final List<Pending> chunks = new ArrayList<>();
        long bytes;
    }

    /** {@code out} is left open. */
    public TreeWriter(OutputStream out, Level level, Workspace workspace) throws IOException {
        workspace.reserve(2L * BATCH_BYTES, "chunks being written");
        this.out = new BufferedOutputStream(out, 64 << 10);
        this.level = level;
        this.workspace = workspace;
    }

    /** Adds a chunk. It takes over the array. The children must be from this writer. */
    public ChunkAddress write(byte[] payload, Compression compression, List<ChunkAddress> children) throws IOException {
        if (payload.length > Payloads.MAX_BYTES) {
            throw new LimitException("bytes in one payload", payload.length, Payloads.MAX_BYTES);
        }
        Pending chunk = new Pending(payload, compression, List.copyOf(children));
        batch.chunks.add(chunk);
        batch.bytes += payload.length + 100L + (long) Chunk.REFERENCE_BYTES * children.size();
        if (batch.bytes >= BATCH_BYTES) {
            Batch full = takeBatch();
            compressing.add(Workers.submit(() -> compress(full)));
            if (compressing.size() > MOST_BATCHES) {
                emit(Workers.await(compressing.remove()));
            }
        }
        return chunk.ref;
    }

    /** Ends the file. */
    public void finish(ChunkAddress root) throws IOException {
        settle();
        out.write(new Trailer(root.offset, root.length).toBytes());
        out.flush();
    }

    /** Writes out every chunk so far, so that all their places are known. */
    public void settle() throws IOException {
        Batch rest = compress(takeBatch());
        while (!compressing.isEmpty()) {
            emit(Workers.await(compressing.remove()));
        }
        emit(rest);
    }

    private Batch takeBatch() throws IOException {
        Batch taken = batch;
        workspace.reserve(2 * taken.bytes, "chunks being written");
        batch = new Batch();
        return taken;
    }

    private Batch compress(Batch full) {
        for (Pending chunk : full.chunks) {
            byte[] stored = chunk.compression == Compression.NONE
                    ? chunk.payload
                    : Payloads.compress(chunk.payload, chunk.compression, level);
            if (stored.length < chunk.payload.length) {
                chunk.payload = stored;
            } else {
                chunk.compression = Compression.NONE;
            }
        }
        return full;
    }

    private void emit(Batch done) throws IOException {
        for (Pending chunk : done.chunks) {
            int count = chunk.children.size();
            out.write(chunk.payload);
            for (ChunkAddress child : chunk.children) {
                Bytes.putLong(word, 0, child.offset);
                Bytes.putLong(word, Long.BYTES, child.length);
                out.write(word);
            }
            if (count > 0) {
                Bytes.putInt(word, 0, count);
                out.write(word, 0, Integer.BYTES);
            }
            out.write(Payloads.numberOf(chunk.compression) << 1 | (count > 0 ? 1 : 0));
            chunk.ref.offset = position;
            chunk.ref.length =
                    chunk.payload.length + (count > 0 ? (long) Chunk.REFERENCE_BYTES * count + Integer.BYTES : 0) + 1;
            position += chunk.ref.length;
        }
        workspace.release(2 * done.bytes);
    }
}
