package io.pleat.spritefs;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.spritefs.Snapshot.Table;
import io.pleat.spritefs.Store.Checkpoint;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens a repository. Analysis finds the checkpoint that the streams bear out. Redo applies the records after it, and
 * makes again any inverses that were lost. Undo rolls back what did not commit. A crash on the way only repeats it.
 */
final class Recovery {
    private final Store store;
    private final Journal journal;

    /** The open transactions, by their last record, which their next one points to. */
    private final Map<Long, Draft> byLastLsn = new HashMap<>();

    private Hash lastCommit = Hash.ZERO;

    private Recovery(Store store) {
        this.store = store;
        this.journal = store.journal;
    }

    static Store open(Disk disk, RepositoryFiles files, @Nullable Key key, Workspace workspace) throws IOException {
        if (Files.notExists(files.stream(StreamKind.FORWARD).get(0))
                && Stream.of(StreamKind.HISTORY, StreamKind.BACKWARD)
                        .flatMap(kind -> files.stream(kind).stream())
                        .anyMatch(Files::exists)) {
            throw lost("forward.stream is missing, and the files' content is in no other");
        }
        files.claimMirrors();
        Deque<Closeable> opened = new ArrayDeque<>();
        try {
            Map<StreamKind, DurableStream> streams = new EnumMap<>(StreamKind.class);
            for (StreamKind kind : List.of(StreamKind.FORWARD, StreamKind.HISTORY, StreamKind.BACKWARD)) {
                DurableStream stream = new DurableStream(disk, files.stream(kind), kind, key, true, workspace);
                opened.push(stream);
                streams.put(kind, stream);
            }
            DurableStream history = requireNonNull(streams.get(StreamKind.HISTORY));
            Journal journal = new Journal(
                    requireNonNull(streams.get(StreamKind.FORWARD)), requireNonNull(streams.get(StreamKind.BACKWARD)));
            if (journal.backward.lastLsn() > journal.forward.lastLsn()) {
                throw lost(
                        "the forward stream ends before the backward one; to go on without its last records, delete backward.stream");
            }
            Snapshot snapshot = Snapshot.open(files.snapshot(), key);
            Checkpoint checkpoint = analyse(snapshot, journal, history);
            if (checkpoint.equals(Checkpoint.START)) {
                snapshot.close();
                snapshot = Snapshot.create(files.snapshot(), key);
            }
            opened.push(snapshot);
            Store store = new Store(journal, history, snapshot, checkpoint, workspace);
            new Recovery(store).run();
            return store;
        } catch (IOException | RuntimeException e) {
            for (Closeable part : opened) {
                try {
                    part.close();
                } catch (IOException also) {
                    e.addSuppressed(also);
                }
            }
            throw e;
        }
    }

    private static Checkpoint analyse(Snapshot snapshot, Journal journal, DurableStream history) {
        try {
            long[] saved = snapshot.get(Table.CHECKPOINT, "");
            boolean holds = saved != null
                    && saved[0] <= journal.backward.lastLsn()
                    && saved[3] == Store.stamp(journal.forward, saved[0], history, saved[2]);
            return saved != null && holds ? new Checkpoint(saved[0], saved[1], saved[2], saved[3]) : Checkpoint.START;
        } catch (IOException doesNotHold) {
            // If the fault is in a stream, starting over meets it again.
            return Checkpoint.START;
        }
    }

    private void run() throws IOException {
        long inversesEnd = journal.backward.lastLsn();
        for (long lsn = store.checkpoint.redoFrom(); lsn <= journal.forward.lastLsn(); lsn++) {
            redo(journal.forward.read(lsn), lsn > inversesEnd);
            saveIfLarge();
        }
        DurableStream history = store.history.stream;
        for (long lsn = store.checkpoint.historyLsn() + 1; lsn <= history.lastLsn(); lsn++) {
            Body body = history.read(lsn).body();
            store.history.index(lsn, body);
            // A commit counts once it is in the history, though its transaction may not have heard.
            Draft draft = body instanceof Body.Commit commit
                    ? store.open.remove(History.Origin.of(commit).txId())
                    : null;
            if (draft != null) {
                store.log(draft, 0, new Body.CommitTx(draft.id, Hashes.ofCommit((Body.Commit) body)));
            }
            saveIfLarge();
        }
        if (!lastCommit.equals(Hash.ZERO) && store.snapshot.get(Table.COMMITS, lastCommit.toString()) == null) {
            throw lost("commit " + lastCommit + " is in no mirror of the history");
        }
        for (Draft draft : List.copyOf(store.open.values())) {
            store.rollBack(draft);
        }
        store.checkpoint();
    }

    private void redo(SpriteRecord record, boolean lacksInverse) throws IOException {
        Body body = record.body();
        Draft draft = body instanceof Body.BeginTx
                ? new Draft(record.lsn(), store.objects)
                : byLastLsn.remove(record.prevLsn());
        if (draft == null) {
            // Before the checkpoint, it is of a transaction that had ended by then.
            if (record.lsn() > store.checkpoint.forwardLsn()) {
                throw new FormatException(
                        FormatException.Reason.CORRUPT,
                        "forward record " + record.lsn() + " belongs to no transaction");
            }
            return;
        }
        Body inverse = draft.apply(record.lsn(), record.flags(), body, lacksInverse);
        if (lacksInverse) {
            inverse = body instanceof Body.Compensate step
                    ? Store.compensation(journal.backward.readEnqueued(step.undoneLsn()))
                    : inverse;
            journal.backward.enqueue(List.of(new SpriteRecord(0, 0, record.timestampNs(), record.prevLsn(), inverse)));
        }
        if (body instanceof Body.CommitTx commit) {
            store.open.remove(draft.id);
            lastCommit = commit.commitHash();
        } else if (body instanceof Body.AbortTx) {
            store.noteAborted(draft);
        } else {
            store.open.put(draft.id, draft);
            byLastLsn.put(record.lsn(), draft);
        }
    }

    /** Safe here, because every record that has been read is on disk, and the old checkpoint stays. */
    private void saveIfLarge() throws IOException {
        if (store.snapshot.isLarge()) {
            store.snapshot.save();
        }
    }

    private static FormatException lost(String what) {
        return new FormatException(FormatException.Reason.DATA_LOSS, what);
    }
}
