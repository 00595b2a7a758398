package io.pleat.dedup.internal.store;

import static java.util.Objects.requireNonNull;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Workers;
import io.pleat.core.store.BlobAccess;
import io.pleat.dedup.internal.packs.Frame;
import io.pleat.dedup.internal.packs.PackTable;
import io.pleat.dedup.internal.packs.PackTableBuilder;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Gathers chunks into frames, which all cores compress, and frames into packs, which a {@link PackSender} sends. */
final class PackWriter implements AutoCloseable {
    private static final int LEAST_FRAMES = 2;

    /** Enough to go on filling while one part of an upload to S3 is on its way. */
    private static final int MOST_FRAMES = (12 << 20) / Frame.MAX_PLAIN_BYTES;

    private final int packChunks;
    private final Reservation memory;
    private final Compressors compressors;
    private final PackSender sender;
    private final Deque<Sending> sending = new ArrayDeque<>();
    private Future<?> lastPack = CompletableFuture.completedFuture(true);
    private Pack pack = new Pack();
    private PackTableBuilder table = new PackTableBuilder();
    private PackTableBuilder lastTable = new PackTableBuilder();
    private @Nullable FrameBuffer filling;
    private int frames;

    private record Sending(FrameBuffer frame, Future<?> sent) {}

    PackWriter(BlobAccess blobs, Level level, Sizes sizes, Workspace workspace) throws IOException {
        this.packChunks = sizes.packChunks();
        this.memory = new Reservation(workspace, "a pack of chunks");
        memory.need(2L * PackTableBuilder.MEMORY_BYTES);
        this.compressors = new Compressors(level);
        this.sender = new PackSender(blobs);
    }

    /** Makes sure that so many more chunks go into one pack. */
    void makeRoom(int chunks, int bytes) throws IOException {
        if (table.chunks() + chunks > packChunks || table.plainBytes() + bytes > PackTable.MAX_PLAIN_BYTES) {
            endPack();
        }
    }

    /** The place that the next chunk gets, if there is room for it. */
    Place next() {
        return new Place(pack, table.chunks());
    }

    /** Adds a chunk, for which there must be room. */
    void add(byte[] data, int offset, int length, byte[] hash, int hashAt) throws IOException {
        if (filling != null && !filling.hasRoom(length)) {
            endFrame();
        }
        if (filling == null) {
            filling = emptyFrame();
        }
        filling.add(data, offset, length);
        table.addChunk(hash, hashAt, length);
    }

    /** Ends the open pack, and has the sending thread run a step once all packs so far are durable. */
    Future<?> afterPacks(PackSender.Step step) throws IOException {
        endPack();
        return sender.then(step);
    }

    /** Returns when all packs are durable. */
    void finish() throws IOException {
        Workers.await(afterPacks(() -> {}));
    }

    @Override
    public void close() {
        try (memory;
                compressors) {
            sender.close();
        }
    }

    private void endPack() throws IOException {
        if (table.chunks() > 0) {
            endFrame();
            Workers.await(lastPack);
            lastPack = sender.finish(pack, table);
            pack = new Pack();
            PackTableBuilder free = lastTable;
            lastTable = table;
            table = free;
            table.clear();
        }
    }

    private void endFrame() {
        FrameBuffer full = requireNonNull(filling);
        filling = null;
        sending.add(new Sending(full, sender.send(full, Workers.submit(() -> full.compress(compressors)), table)));
    }

    /** Takes a new buffer only when all are busy and memory is to spare; otherwise waits for the oldest. */
    private FrameBuffer emptyFrame() throws IOException {
        if ((sending.isEmpty() || !sending.element().sent().isDone()) && reserveFrame()) {
            frames++;
            return new FrameBuffer();
        }
        Sending oldest = sending.remove();
        Workers.await(oldest.sent());
        return oldest.frame();
    }

    private boolean reserveFrame() throws IOException {
        long bytes = FrameBuffer.MEMORY_BYTES + (frames < Workers.COUNT ? compressors.contextBytes() : 0L);
        if (frames < LEAST_FRAMES) {
            memory.need(bytes);
            return true;
        }
        return frames < MOST_FRAMES && memory.want(bytes);
    }
}
