package io.pleat.dedup;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Workers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.Future;

/**
 * Cuts what is written into blocks and stores each once. Blocks are equal by their SHA-256, which other cores compute.
 * The output does not depend on how the input is split into writes, and memory does not grow with it. Not thread-safe.
 */
public final class DedupOutputStream extends OutputStream {
    /**
     * More than there are cores, because a batch of zeros takes no time and one of data takes longer than its cutting.
     */
    private static final int MOST_BATCHES = Math.min(Workers.COUNT, 6) + 6;

    /** With large blocks there are fewer batches, down to one being filled and two being hashed. */
    private static final long USUAL_BATCH_MEMORY = 32 << 20;

    private final int batches;
    private final BlockSink sink;
    private final DedupOptions options;
    private final Chunker chunker;
    private final RecentBlocks recent;
    private final Deque<Future<Batch>> hashing = new ArrayDeque<>();
    private Batch batch;
    private boolean usable = true;
    private boolean finished;

    private DedupOutputStream(BlockSink sink, DedupOptions options, Workspace workspace) throws IOException {
        this.batches = (int) Math.max(3, Math.min(MOST_BATCHES, USUAL_BATCH_MEMORY / Batch.memoryBytes(options)));
        workspace.reserve(batches * Batch.memoryBytes(options), "blocks being hashed");
        this.sink = sink;
        this.options = options;
        this.chunker = new Chunker(options);
        this.recent = new RecentBlocks(options.reachEntries(), workspace);
        this.batch = new Batch(options);
    }

    /** Writes format 2: one stream. */
    public static DedupOutputStream stream(OutputStream out, DedupOptions options, Workspace workspace)
            throws IOException {
        return new DedupOutputStream(new EntryWriter(out, null, options), options, workspace);
    }

    /** Writes format 1: an index, and the unique blocks end to end. */
    public static DedupOutputStream indexed(
            OutputStream index, OutputStream data, DedupOptions options, Workspace workspace) throws IOException {
        return new DedupOutputStream(new EntryWriter(index, data, options), options, workspace);
    }

    /** Writes nothing, and tells {@code listener} of each block, on the writing thread. */
    public static DedupOutputStream chunks(Chunk.Listener listener, DedupOptions options, Workspace workspace)
            throws IOException {
        BlockSink sink = new BlockSink() {
            private long offset;

            @Override
            public void accept(Batch batch, int block, long distance) throws IOException {
                int length = batch.ends[block] - batch.start(block);
                String hash = HexFormat.of()
                        .formatHex(batch.hashes, Batch.HASH_BYTES * block, Batch.HASH_BYTES * (block + 1));
                listener.accept(new Chunk(offset, length, hash, distance == 0));
                offset += length;
            }
        };
        return new DedupOutputStream(sink, options, workspace);
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        transferFrom(new ByteArrayInputStream(bytes, offset, length));
    }

    /** Writes all of {@code in}, with one copy less than {@code in.transferTo} would make. Returns its size. */
    public long transferFrom(InputStream in) throws IOException {
        begin();
        long total = 0;
        for (int count;
                (count = in.read(batch.data, batch.size, Math.min(batch.data.length - batch.size, 64 << 10))) >= 0;
                total += count) {
            batch.size += count;
            if (batch.size == batch.data.length) {
                cut(false);
            }
        }
        usable = true;
        return total;
    }

    /** Ends the current block here. Between files, that lets equal files be found whatever precedes them. */
    public void split() throws IOException {
        begin();
        cut(true);
        usable = true;
    }

    /** Writes the last blocks and the end marker, and leaves the underlying streams open. */
    public void finish() throws IOException {
        begin();
        finished = true;
        cut(true);
        hashing.add(Workers.submit(batch::hash));
        while (!hashing.isEmpty()) {
            emitOldest();
        }
        sink.finish();
    }

    /** Finishes, unless a write has failed: a stream with a piece missing must not get its end marker. */
    @Override
    public void close() throws IOException {
        try {
            if (usable) {
                finish();
            }
        } finally {
            sink.close();
        }
    }

    private void begin() throws IOException {
        if (!usable) {
            throw new IOException(finished ? "the stream is finished" : "an earlier write to the stream failed");
        }
        usable = false;
    }

    private void cut(boolean all) throws IOException {
        while (!batch.cut(chunker, all)) {
            nextBatch();
        }
        if (!all || batch.size == batch.data.length) {
            nextBatch();
        }
    }

    private void nextBatch() throws IOException {
        Batch full = batch;
        hashing.add(Workers.submit(full::hash));
        batch = hashing.size() < batches ? new Batch(options) : emitOldest();
        batch.carryOver(full);
    }

    private Batch emitOldest() throws IOException {
        Batch hashed = Workers.await(hashing.remove());
        for (int block = 0; block < hashed.blocks; block++) {
            sink.accept(hashed, block, recent.add(hashed.hashes, Batch.HASH_BYTES * block));
        }
        return hashed;
    }
}
