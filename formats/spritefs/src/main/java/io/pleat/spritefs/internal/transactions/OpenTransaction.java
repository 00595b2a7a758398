package io.pleat.spritefs.internal.transactions;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.spritefs.Change;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Entry;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Person;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.objects.Node;
import io.pleat.spritefs.internal.text.Lines;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/**
 * The way of each operation through a transaction. It is checked, then logged and applied, all under the repository's
 * lock. It is durable, and may be acknowledged, once {@link #sync} has returned.
 */
public final class OpenTransaction {
    private final Transactions all;
    private final RepositoryLock lock;
    private final Draft draft;
    private final TreeChanges tree;
    private final TextEdits edits;
    private final RangeLocks locks;
    private final Committer committer;

    OpenTransaction(
            Transactions all,
            RepositoryLock lock,
            Draft draft,
            TreeChanges tree,
            TextEdits edits,
            RangeLocks locks,
            Committer committer) {
        this.all = all;
        this.lock = lock;
        this.draft = draft;
        this.tree = tree;
        this.edits = edits;
        this.locks = locks;
        this.committer = committer;
    }

    public Hash edit(String path, Hash baseVersion, List<Change> event) throws IOException {
        return whileOpen(() -> {
            Node file = edits.fileAt(path, baseVersion);
            if (event.isEmpty()) {
                return baseVersion;
            }
            TextEdits.Edit edit = edits.check(path, file, event);
            return lock.changing(() -> {
                long lsn = edits.log(edit);
                return edits.apply(edit, lsn);
            });
        });
    }

    /** Returns the last record's LSN once it is durable. It waits outside the lock, so that editors share a sync. */
    public long sync() throws IOException {
        long lsn = lock.locked(() -> draft.lastLsn);
        all.sync(lsn);
        return lsn;
    }

    /** Writes a file or a link, and returns its version. */
    public Hash put(String path, Entry.Kind kind, Access access, Content content) throws IOException {
        return whileOpen(() -> {
            locks.requireNoneOfOthers(draft, path);
            return tree.put(path, kind, access, content);
        });
    }

    public void makeFolder(String path, Access access) throws IOException {
        whileOpen(() -> {
            tree.makeFolders(path);
            if (tree.differs(path, access)) {
                locks.requireNoneOfOthers(draft, path);
                tree.setAccess(path, access);
            }
        });
    }

    public void remove(String path) throws IOException {
        whileOpen(() -> {
            locks.requireNoneOfOthers(draft, path);
            tree.remove(path);
        });
    }

    public void rename(String from, String to) throws IOException {
        whileOpen(() -> {
            locks.requireNoneOfOthers(draft, from);
            tree.rename(from, to);
        });
    }

    /** Returns the lock's id. */
    public long lock(String path, int startLine, int endLine, boolean exclusive, Duration timeout) throws IOException {
        if (startLine < 0 || endLine <= startLine || timeout.toMillis() < 1 || timeout.toMillis() > Integer.MAX_VALUE) {
            throw new FormatException(
                    Reason.BAD_CHANGE, "a lock needs at least one line, and a timeout from 1 ms to 24 days");
        }
        return whileOpen(() -> {
            RangeLocks.Lock checked =
                    locks.check(draft, path, new Lines(startLine, endLine), exclusive, (int) timeout.toMillis());
            tree.select(path);
            return locks.acquire(checked);
        });
    }

    public void unlock(long lockId) throws IOException {
        if (!whileOpen(() -> locks.end(held -> held.id() == lockId && held.holder() == draft))) {
            throw new FormatException(
                    Reason.NOT_FOUND, "this transaction holds no lock " + lockId + "; it may have timed out");
        }
    }

    public Hash commit(Person author, String message, List<Hash> mergedCommits) throws IOException {
        Names.checkText(author.name(), author.email(), message);
        return whileOpen(() -> {
            Committer.Plan plan = committer.check(draft, tree, mergedCommits);
            return lock.changing(() -> {
                Hash commit = committer.commit(plan, tree, author, message);
                all.end(draft);
                edits.release();
                return commit;
            });
        });
    }

    public void rollBack() throws IOException {
        whileOpen(() -> lock.changing(() -> {
            all.rollBack(draft);
            edits.release();
        }));
    }

    /** Rolls back, unless it has ended. In a repository that has failed, that is left to recovery. */
    public void close() throws IOException {
        if (!all.hasFailed() && lock.locked(() -> all.isOpen(draft))) {
            rollBack();
        }
    }

    public boolean hasChanges() throws IOException {
        return lock.locked(() -> draft.hasChanges);
    }

    /** The tree with this transaction's changes, now and as they go on. */
    public TreeReader reader() {
        return all.readerOf(draft);
    }

    private <T> T whileOpen(RepositoryLock.Action<T> operation) throws IOException {
        return lock.locked(() -> {
            all.admit(draft);
            return operation.run();
        });
    }

    private void whileOpen(RepositoryLock.Task operation) throws IOException {
        lock.locked(() -> {
            all.admit(draft);
            operation.run();
        });
    }
}
