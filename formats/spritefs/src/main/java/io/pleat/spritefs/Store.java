package io.pleat.spritefs;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.spritefs.Snapshot.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;

/** An open repository's streams and indexes, and the one lock under which they change. */
final class Store implements Closeable {
    /** A checkpoint follows this many forward records, or this many in the history. That bounds the time to open. */
    private static final long FORWARD_PER_CHECKPOINT = 100_000;

    private static final long HISTORY_PER_CHECKPOINT = 1000;

    final Journal journal;
    final Snapshot snapshot;
    final ObjectStore objects;
    final History history;
    final Workspace workspace;

    /** The transactions that have not ended, by id. */
    final NavigableMap<Long, Draft> open = new TreeMap<>();

    Checkpoint checkpoint;

    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean broken;

    /**
     * How far the snapshot goes.
     *
     * @param redoFrom where the oldest transaction that was open then began
     * @param stamp from the last records' timestamps, to tell that the streams are still the same ones
     */
    record Checkpoint(long forwardLsn, long redoFrom, long historyLsn, long stamp) {
        static final Checkpoint START = new Checkpoint(0, 1, 0, 0);
    }

    interface Action<T> {
        T run() throws IOException;
    }

    /** An action with no result. */
    interface Task {
        void run() throws IOException;

        default Action<Boolean> asAction() {
            return () -> {
                run();
                return true;
            };
        }
    }

    Store(Journal journal, DurableStream historyStream, Snapshot snapshot, Checkpoint checkpoint, Workspace workspace) {
        this.journal = journal;
        this.snapshot = snapshot;
        this.objects = new ObjectStore(journal.forward, snapshot);
        this.history = new History(historyStream, snapshot, objects);
        this.checkpoint = checkpoint;
        this.workspace = workspace;
    }

    static long stamp(DurableStream forward, long forwardLsn, DurableStream history, long historyLsn)
            throws IOException {
        return (forwardLsn == 0 ? 0 : 31 * forward.read(forwardLsn).timestampNs())
                + (historyLsn == 0 ? 0 : history.read(historyLsn).timestampNs());
    }

    /** A refusal changes nothing. Any other failure may have come half way, so the repository must then be reopened. */
    <T> T guarded(Action<T> action) throws IOException {
        lock.lock();
        try {
            if (isBroken()) {
                throw new IOException("the repository is closed, or has failed and must be opened again");
            }
            return action.run();
        } catch (IOException | RuntimeException | Error e) {
            broken |= !(e instanceof FormatException);
            throw e;
        } finally {
            lock.unlock();
        }
    }

    void guarded(Task task) throws IOException {
        guarded(task.asAction());
    }

    /** For work that must not stop half way, even on a refusal. */
    <T> T atomically(Action<T> action) throws IOException {
        try {
            return action.run();
        } catch (FormatException e) {
            broken = true;
            throw e;
        }
    }

    void atomically(Task task) throws IOException {
        atomically(task.asAction());
    }

    boolean isBroken() {
        return broken;
    }

    /** Logs a record of a transaction, and applies it. Returns its LSN. */
    long log(Draft draft, int flags, Body body) throws IOException {
        return atomically(() -> {
            long previous = draft.lastLsn;
            Body inverse = draft.apply(journal.forward.lastEnqueued() + 1, flags, body, true);
            return journal.log(previous, flags, body, inverse);
        });
    }

    /** Undoes what is left of a transaction, last change first. Each step is logged, so that it is never made twice. */
    void rollBack(Draft draft) throws IOException {
        journal.sync(draft.lastLsn);
        while (draft.undoNextLsn != 0) {
            SpriteRecord inverse = journal.backward.readEnqueued(draft.undoNextLsn);
            if (inverse.body() instanceof Body.NothingToUndo) {
                draft.undoNextLsn = inverse.prevLsn();
            } else {
                Body step = new Body.Compensate(inverse.lsn(), inverse.prevLsn());
                draft.apply(journal.log(draft.lastLsn, 0, step, compensation(inverse)), 0, step, false);
            }
        }
        log(draft, 0, new Body.AbortTx(draft.id));
        noteAborted(draft);
    }

    /** Its payload is the inverse that it applied: a record type, then that body. */
    static Body compensation(SpriteRecord inverse) {
        BinarySink payload = new BinarySink();
        payload.u8("type", inverse.type());
        requireNonNull(RecordTypes.layoutOf(inverse.body())).write(inverse.body(), payload);
        return new Body.CompensationClr(inverse.lsn(), inverse.prevLsn(), new Content(payload.toBytes()));
    }

    void noteAborted(Draft draft) throws IOException {
        open.remove(draft.id);
        if (draft.hasChanges) {
            snapshot.put(Table.UNSAVED, Snapshot.key(draft.id), draft.lastWorkLsn);
        }
    }

    void checkpointIfDue() throws IOException {
        if (journal.forward.lastEnqueued() - checkpoint.forwardLsn >= FORWARD_PER_CHECKPOINT
                || history.stream.lastLsn() - checkpoint.historyLsn >= HISTORY_PER_CHECKPOINT
                || snapshot.isLarge()) {
            checkpoint();
        }
    }

    void checkpoint() throws IOException {
        long forwardLsn = journal.forward.lastEnqueued();
        long historyLsn = history.stream.lastLsn();
        if (forwardLsn == checkpoint.forwardLsn && historyLsn == checkpoint.historyLsn) {
            return;
        }
        journal.syncBoth();
        checkpoint = new Checkpoint(
                forwardLsn,
                open.isEmpty() ? forwardLsn + 1 : open.firstKey(),
                historyLsn,
                stamp(journal.forward, forwardLsn, history.stream, historyLsn));
        snapshot.put(
                Table.CHECKPOINT,
                "",
                checkpoint.forwardLsn,
                checkpoint.redoFrom,
                checkpoint.historyLsn,
                checkpoint.stamp);
        snapshot.save();
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try (journal.forward;
                journal.backward;
                history.stream;
                snapshot) {
            broken = true;
        } finally {
            lock.unlock();
        }
    }
}
