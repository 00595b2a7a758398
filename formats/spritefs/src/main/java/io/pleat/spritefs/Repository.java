package io.pleat.spritefs;

import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.log.Disk;
import io.pleat.spritefs.internal.repository.LocalRepository;
import io.pleat.spritefs.internal.repository.OpenRepository;
import io.pleat.spritefs.internal.repository.RepositoryFiles;
import io.pleat.spritefs.internal.transactions.Environment;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Files with a history, in which every keystroke is durable and can be undone. The three streams are the truth, and all
 * else in its folder is a cache. One process has it open at a time. Thread-safe.
 *
 * <p>A revision is a branch, a tag, or at least eight digits of a commit's hash.
 */
public final class Repository implements Closeable {
    private final LocalRepository local;
    private final OpenRepository open;

    Repository(Disk disk, RepositoryFiles files, @Nullable Key key, Environment environment) throws IOException {
        this.local = LocalRepository.open(disk, files, Key.unwrap(key), environment);
        this.open = local.repository();
    }

    public static boolean exists(Path folder) {
        return RepositoryFiles.exist(folder);
    }

    /**
     * Opens a repository, and recovers it if it was not closed. Its memory is reserved until the workspace is closed.
     */
    public static Repository open(Path folder, @Nullable Key key, Workspace workspace) throws IOException {
        return new Repository(Disk.REAL, RepositoryFiles.existing(folder), key, Environment.of(workspace));
    }

    /**
     * Makes a repository in a folder that is empty or missing.
     *
     * @param mirrors three folders for the history's mirrors, best on different disks; or none, to keep them inside
     * @param key encrypts everything in it, and is needed from then on
     */
    public static Repository create(Path folder, List<Path> mirrors, @Nullable Key key, Workspace workspace)
            throws IOException {

        return new Repository(Disk.REAL, RepositoryFiles.create(folder, mirrors), key, Environment.of(workspace));
    }

    /**
     * Begins a transaction on a branch, which its commit makes if need be. {@code owner} names it in locks and
     * conflicts.
     */
    public Transaction begin(String branch, String owner) throws IOException {
        return new Transaction(open.transactions().begin(branch, owner));
    }

    /** The commit that a revision names. */
    public Hash resolve(String revision) throws IOException {
        return open.resolve(revision);
    }

    /** The tree of a commit. */
    public View view(String revision) throws IOException {
        return new View(open.treeOf(revision));
    }

    /** The tree as the transaction that wrote this forward record had it then, whether it went on to commit or not. */
    public View viewAt(long lsn) throws IOException {
        return new View(open.past().treeAt(lsn));
    }

    /** Steps back through a file's edits, from an LSN to where the file was last written whole or merged. */
    public Steps<Undo> stepBack(long lsn, String path) throws IOException {
        return open.past().stepBack(lsn, path);
    }

    /**
     * The latest transactions that made changes and were rolled back, newest first. An editor gets its work back from
     * them.
     */
    public List<Unsaved> unsaved(int most) throws IOException {
        return open.past().unsaved(most);
    }

    /**
     * The commits that lead to a revision, newest first; with a path, only those that changed it or anything under it.
     */
    public Steps<CommitInfo> log(String revision, String path) throws IOException {
        return open.commits(revision, path);
    }

    public SortedMap<String, Hash> branches() throws IOException {
        return branches("", Integer.MAX_VALUE);
    }

    /** One page of the branches: up to {@code most} of those whose names sort after this one. */
    public SortedMap<String, Hash> branches(String after, int most) throws IOException {
        return open.branches(after, most);
    }

    public SortedMap<String, Hash> tags() throws IOException {
        return tags("", Integer.MAX_VALUE);
    }

    /** One page of the tags: up to {@code most} of those whose names sort after this one. */
    public SortedMap<String, Hash> tags(String after, int most) throws IOException {
        return open.tags(after, most);
    }

    /**
     * Moves a branch only if it is at {@code expected}. With {@link Hash#ZERO} for that it is made, and for
     * {@code target} deleted.
     */
    public void updateBranch(String branch, Hash expected, Hash target) throws IOException {
        open.updateBranch(branch, expected, target);
    }

    /** Names a commit for good. */
    public void tag(String name, Hash commit, Person tagger, String message) throws IOException {
        open.tag(name, commit, tagger, message);
    }

    /** The history's files to which opening copied batches. A crash can cause that, and so can a failing disk. */
    public List<Path> mendedMirrors() {
        return local.mendedMirrors();
    }

    /** The files in which opening kept the bytes that followed a stream's last whole batch, as after a crash. */
    public List<Path> tornTails() {
        return local.tornTails();
    }

    /**
     * Whether this is the repository's own folder or one of its mirrors', which recording a folder should leave out.
     */
    public boolean holds(Path realPath) {
        return local.folders().contains(realPath);
    }

    /** Whether it has been closed, or a write has failed. Opening it again recovers it. */
    public boolean isBroken() {
        return open.isBroken();
    }

    /** Rolls back the transactions that are open. */
    @Override
    public void close() throws IOException {
        open.close();
    }

    /** Checks that what each commit changed is there and has its address. */
    void checkObjects() throws IOException {
        open.checkObjects();
    }
}
