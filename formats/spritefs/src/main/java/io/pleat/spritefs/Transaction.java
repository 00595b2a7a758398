package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.spritefs.Snapshot.Table;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Changes to one branch, which nobody else sees before the commit. An operation is logged when it returns, and durable
 * after {@link #sync}. One that is refused, with a {@link FormatException}, changes nothing, and the transaction goes
 * on.
 *
 * <p>If another transaction commits first, the two are merged: different paths, and edits to different lines of one
 * file. Where they changed the same thing, the second commit is refused. Paths have names between slashes.
 */
public final class Transaction implements Closeable {
    private static final int MOST_LOCKS = 10_000;

    /** Only shared locks may overlap. Either kind keeps other transactions from changing its lines. */
    public enum LockMode {
        SHARED(1),
        EXCLUSIVE(2);

        final int number;

        LockMode(int number) {
            this.number = number;
        }
    }

    private final Store store;
    private final Locks locks;
    private final Set<Transaction> all;
    private final Draft draft;
    private final Changes changes;

    Transaction(Store store, Locks locks, Set<Transaction> all, Draft draft) {
        this.store = store;
        this.locks = locks;
        this.all = all;
        this.draft = draft;
        this.changes = new Changes(store, draft);
    }

    /** The tree with this transaction's changes, now and as they go on. */
    public View view() {
        return new View(store, draft.root);
    }

    /** Writes a whole file, making the folders above it. Returns its version. */
    public Hash write(String path, Content content, boolean executable) throws IOException {
        return whole(
                path, () -> changes.put(path, executable ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE, content.bytes));
    }

    /** Makes a symbolic link. Its target is only text, and is never followed. */
    public void link(String path, String target) throws IOException {
        Names.checkText(target);
        whole(path, () -> changes.put(path, Entry.Kind.LINK, target.getBytes(UTF_8)));
    }

    /** Makes a folder and those above it, where they are missing. */
    public void makeFolder(String path) throws IOException {
        act(() -> changes.makeFolders(path));
    }

    /** Removes a file, a link, or a folder with all in it. */
    public void remove(String path) throws IOException {
        whole(path, () -> {
            if (draft.require(path) == draft.root) {
                throw new FormatException(Reason.BAD_CHANGE, "the root cannot be removed");
            }
            changes.set(path, null);
        });
    }

    /** Moves something to a path that is free. */
    public void rename(String from, String to) throws IOException {
        whole(from, () -> changes.rename(from, to));
    }

    /**
     * Applies one change event to a text file. Returns the new version.
     *
     * @param baseVersion the version that the editor had: from a view, or from the last write or edit
     */
    public Hash edit(String path, Hash baseVersion, List<Change> event) throws IOException {
        return act(() -> {
            Node file = draft.require(path);
            if (!file.hash.equals(baseVersion)) {
                throw new FormatException(
                        Reason.CONFLICT,
                        "the base version of " + Names.quote(path) + " is stale: the file is at " + file.hash);
            }
            if (event.isEmpty()) {
                return baseVersion;
            }
            // One change is checked before its lines are noted. With several, the notes must be possible to drop.
            Hunks hunks =
                    file.hunks == null ? new Hunks() : event.size() == 1 ? file.hunks : new Hunks(file.hunks.all());
            List<Locks.Lock> others = locks.ofOthers(draft, path);
            Node base = others.isEmpty() ? null : inBase(path);
            Node committed = others.isEmpty() ? null : inBranch(path);
            Hash version = changes.edit(path, file, event, (first, end, growth) -> {
                for (Locks.Lock lock : others) {
                    if (lock.lines().overlaps(committedLines(path, base, committed, hunks, new Lines(first, end)))) {
                        throw lock.conflict();
                    }
                }
                hunks.touch(new Lines(first, end), growth);
            });
            file.hunks = file.placed ? null : hunks;
            return version;
        });
    }

    /**
     * Locks a file's lines from {@code startLine} to before {@code endLine}, as this transaction sees them. The lock
     * stays on those lines wherever they move, until it is given up, it times out or the transaction ends. Returns its
     * id.
     */
    public long lock(String path, int startLine, int endLine, LockMode mode, Duration timeout) throws IOException {
        if (startLine < 0 || endLine <= startLine || timeout.toMillis() < 1 || timeout.toMillis() > Integer.MAX_VALUE) {
            throw new FormatException(
                    Reason.BAD_CHANGE, "a lock needs at least one line, and a timeout from 1 ms to 24 days");
        }
        return act(() -> {
            Node file = draft.require(path);
            if (file.isFolder()) {
                throw new FormatException(Reason.BAD_CHANGE, "a folder has no lines to lock");
            }
            if (locks.count() == MOST_LOCKS) {
                throw new LimitException("locks in one repository", MOST_LOCKS + 1, MOST_LOCKS);
            }
            Node base = inBase(path);
            Hunks hunks = Objects.requireNonNullElseGet(file.hunks, Hunks::new);
            Lines lines = committedLines(path, base, inBranch(path), hunks, new Lines(startLine, endLine));
            for (Locks.Lock lock : locks.ofOthers(draft, path)) {
                if (lock.lines().overlaps(lines) && (lock.isExclusive() || mode == LockMode.EXCLUSIVE)) {
                    throw lock.conflict();
                }
            }
            changes.select(path);
            Body.RangeLockAcquire asked = new Body.RangeLockAcquire(
                    file.hash, startLine, endLine, mode.number, draft.context.owner(), (int) timeout.toMillis());
            long id = store.log(draft, 0, asked);
            locks.add(id, draft, path, lines, asked);
            return id;
        });
    }

    public void unlock(long lockId) throws IOException {
        if (!act(() -> locks.end(store, lock -> lock.id() == lockId && lock.holder() == draft))) {
            throw new FormatException(
                    Reason.NOT_FOUND, "this transaction holds no lock " + lockId + "; it may have timed out");
        }
    }

    /**
     * Returns once everything so far is on disk. Returns the last record's LSN, which {@link Repository#viewAt} takes.
     */
    public long sync() throws IOException {
        long lsn = store.guarded(() -> draft.lastLsn);
        store.journal.sync(lsn);
        return lsn;
    }

    /** Whether anything has been changed. */
    public boolean hasChanges() throws IOException {
        return store.guarded(() -> draft.hasChanges);
    }

    /**
     * Commits, durably, and moves the branch. Returns the commit's hash.
     *
     * @param mergedCommits further parents, whose changes the caller has brought in
     */
    public Hash commit(Person author, String message, List<Hash> mergedCommits) throws IOException {
        Names.checkText(author.name(), author.email(), message);
        return act(() -> {
            Hash commit = new Committer(store, locks, draft, changes).commit(author, message, mergedCommits);
            end();
            return commit;
        });
    }

    /** Undoes every change. They can still be read from the log: see {@link Repository#unsaved}. */
    public void rollback() throws IOException {
        act(() -> store.atomically(() -> {
            store.rollBack(draft);
            end();
        }));
    }

    /** Rolls back, unless the transaction has ended. */
    @Override
    public void close() throws IOException {
        if (!store.isBroken() && store.guarded(() -> all.contains(this))) {
            rollback();
        }
    }

    private void end() {
        store.open.remove(draft.id);
        all.remove(this);
        locks.dropAll(draft);
        changes.release();
    }

    private Lines committedLines(String path, @Nullable Node base, @Nullable Node committed, Hunks own, Lines lines)
            throws FormatException {
        Lines moved = draft.upstream.toCommitted(path, base, committed, own.toBase(lines));
        if (moved == null) {
            throw Merge.conflict(path);
        }
        return moved;
    }

    private @Nullable Node inBase(String path) throws IOException {
        return store.objects.find(Node.folder(draft.context.baseTree()), path);
    }

    private @Nullable Node inBranch(String path) throws IOException {
        Hash head = store.history.target(Table.BRANCHES, draft.context.branch());
        return store.objects.find(Node.folder(store.history.treeOf(head)), path);
    }

    /** An operation on all of a path, which any other transaction's lock there forbids. */
    private <T> T whole(String path, Store.Action<T> action) throws IOException {
        return act(() -> {
            List<Locks.Lock> others = locks.ofOthers(draft, path);
            if (!others.isEmpty()) {
                throw others.get(0).conflict();
            }
            return action.run();
        });
    }

    private void whole(String path, Store.Task task) throws IOException {
        whole(path, task.asAction());
    }

    private void act(Store.Task task) throws IOException {
        act(task.asAction());
    }

    private <T> T act(Store.Action<T> action) throws IOException {
        return store.guarded(() -> {
            if (!all.contains(this)) {
                throw new FormatException(Reason.BAD_CHANGE, "the transaction has ended");
            }
            locks.expire(store);
            store.checkpointIfDue();
            return action.run();
        });
    }
}
