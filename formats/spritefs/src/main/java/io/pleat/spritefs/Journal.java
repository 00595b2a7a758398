package io.pleat.spritefs;

import io.pleat.core.internal.Time;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The forward and backward streams, in step: the backward record with some LSN is the inverse of the forward one with
 * that LSN. An inverse is written only once its forward record is on disk, and can be made again from it. So the
 * backward stream is never ahead, and an acknowledgement needs only one sync.
 */
final class Journal {
    static final Body NOTHING_TO_UNDO = new Body.NothingToUndo();

    private static final long MOST_WAITING_BYTES = 4 << 20;

    final DurableStream forward;
    final DurableStream backward;

    /** Guards itself and {@link #waitingBytes}. */
    private final Deque<SpriteRecord> waiting = new ArrayDeque<>();

    private long waitingBytes;

    Journal(DurableStream forward, DurableStream backward) {
        this.forward = forward;
        this.backward = backward;
    }

    /** Adds a record and its inverse, without waiting for the disk. Callers take turns. Returns the LSN. */
    long log(long prevLsn, int flags, Body redo, Body inverse) throws IOException {
        long now = Time.epochNanos();
        long lsn = forward.enqueue(List.of(new SpriteRecord(0, flags, now, prevLsn, redo)));
        boolean full;
        synchronized (waiting) {
            waiting.add(new SpriteRecord(lsn, 0, now, prevLsn, inverse));
            waitingBytes += sizeOf(inverse);
            full = waitingBytes > MOST_WAITING_BYTES;
        }
        if (full) {
            sync(lsn);
        }
        return lsn;
    }

    /** Returns once the forward records up to this one are on disk, and their inverses can be read. */
    void sync(long lsn) throws IOException {
        forward.sync(lsn);
        synchronized (waiting) {
            while (!waiting.isEmpty() && waiting.element().lsn() <= lsn) {
                backward.enqueue(List.of(waiting.element()));
                waitingBytes -= sizeOf(waiting.remove().body());
            }
        }
    }

    void syncBoth() throws IOException {
        sync(forward.lastEnqueued());
        backward.syncAll();
    }

    private static long sizeOf(Body inverse) {
        long bytes = 200;
        if (inverse instanceof Body.UndoIncrementalDelta undo) {
            for (Change change : undo.inverseChanges()) {
                bytes += 64 + 2L * change.text().length();
            }
        }
        return inverse instanceof Body.CompensationClr clr
                ? bytes + clr.redoPayload().size()
                : bytes;
    }
}
