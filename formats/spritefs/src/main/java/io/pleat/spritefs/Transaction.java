package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.transactions.Access;
import io.pleat.spritefs.internal.transactions.Environment;
import io.pleat.spritefs.internal.transactions.OpenTransaction;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/**
 * Changes to one branch, which nobody else sees before the commit. An operation is logged when it returns, and durable
 * after {@link #sync}. One that is refused, with a {@link FormatException}, changes nothing, and the transaction goes
 * on.
 *
 * <p>If another transaction commits first, the two are merged: different paths, and edits to different lines of one
 * file. Where they changed the same thing, the second commit is refused. Paths have names between slashes.
 */
public final class Transaction implements Closeable {

    /** The most bytes in one file: 255 MiB. */
    public static final int MAX_FILE_BYTES = Environment.MAX_OBJECT_BYTES;

    /** Only shared locks may overlap. Either kind keeps other transactions from changing its lines. */
    public enum LockMode {
        SHARED,
        EXCLUSIVE
    }

    final OpenTransaction open;

    Transaction(OpenTransaction open) {
        this.open = open;
    }

    /** The tree with this transaction's changes, now and as they go on. */
    public View view() {
        return new View(open.reader());
    }

    /** Writes a whole file, making the folders above it. Returns its version. */
    public Hash write(String path, Content content, boolean executable) throws IOException {
        return open.put(path, executable ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE, Access.AS_BEFORE, content);
    }

    /** Makes a symbolic link. Its target is only text, and is never followed. */
    public void link(String path, String target) throws IOException {
        Names.checkText(target);
        open.put(path, Entry.Kind.LINK, Access.ANYONE, Content.of(target));
    }

    /** Makes a folder and those above it, where they are missing. */
    public void makeFolder(String path) throws IOException {
        open.makeFolder(path, Access.AS_BEFORE);
    }

    /** Removes a file, a link, or a folder with all in it. */
    public void remove(String path) throws IOException {
        open.remove(path);
    }

    /** Moves something to a path that is free. */
    public void rename(String from, String to) throws IOException {
        open.rename(from, to);
    }

    /**
     * Applies one change event to a text file. Returns the new version.
     *
     * @param baseVersion the version that the editor had: from a view, or from the last write or edit
     */
    public Hash edit(String path, Hash baseVersion, List<Change> event) throws IOException {
        return open.edit(path, baseVersion, event);
    }

    /**
     * Locks a file's lines from {@code startLine} to before {@code endLine}, as this transaction sees them. The lock
     * stays on those lines wherever they move, until it is given up, it times out or the transaction ends. Returns its
     * id.
     */
    public long lock(String path, int startLine, int endLine, LockMode mode, Duration timeout) throws IOException {
        return open.lock(path, startLine, endLine, mode == LockMode.EXCLUSIVE, timeout);
    }

    public void unlock(long lockId) throws IOException {
        open.unlock(lockId);
    }

    /**
     * Returns once everything so far is on disk. Returns the last record's LSN, which {@link Repository#viewAt} takes.
     */
    public long sync() throws IOException {
        return open.sync();
    }

    /** Whether anything has been changed. */
    public boolean hasChanges() throws IOException {
        return open.hasChanges();
    }

    /**
     * Commits, durably, and moves the branch. Returns the commit's hash.
     *
     * @param mergedCommits further parents, whose changes the caller has brought in
     */
    public Hash commit(Person author, String message, List<Hash> mergedCommits) throws IOException {
        return open.commit(author, message, mergedCommits);
    }

    /** Undoes every change. They can still be read from the log: see {@link Repository#unsaved}. */
    public void rollback() throws IOException {
        open.rollBack();
    }

    /** Rolls back, unless the transaction has ended. */
    @Override
    public void close() throws IOException {
        open.close();
    }
}
