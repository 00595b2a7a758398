package io.pleat.spritefs;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.spritefs.Snapshot.Table;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Files with a history, in which every keystroke is durable and can be undone. The three streams are the truth, and all
 * else in its folder is a cache. One process has it open at a time. Thread-safe.
 *
 * <p>A revision is a branch, a tag, or at least eight digits of a commit's hash.
 */
public final class Repository implements Closeable {
    private final Store store;
    private final Locks locks;
    private final Set<Transaction> transactions = new LinkedHashSet<>();
    private final Set<Path> folders = new HashSet<>();
    private boolean closed;

    Repository(Disk disk, RepositoryFiles files, @Nullable Key key, LongSupplier nanoClock, Workspace workspace)
            throws IOException {
        workspace.reserve(Snapshot.MEMORY_BYTES, "a repository's indexes");
        this.store = Recovery.open(disk, files, key, workspace);
        this.locks = new Locks(nanoClock);
        folders.add(files.folder().toRealPath());
        for (Path mirror : files.mirrors()) {
            folders.add(mirror.toRealPath());
        }
    }

    public static boolean exists(Path folder) {
        return RepositoryFiles.exist(folder);
    }

    /**
     * Opens a repository, and recovers it if it was not closed. Its memory is reserved until the workspace is closed.
     */
    public static Repository open(Path folder, @Nullable Key key, Workspace workspace) throws IOException {
        return new Repository(Disk.REAL, RepositoryFiles.existing(folder), key, System::nanoTime, workspace);
    }

    /**
     * Makes a repository in a folder that is empty or missing.
     *
     * @param mirrors three folders for the history's mirrors, best on different disks; or none, to keep them inside
     * @param key encrypts everything in it, and is needed from then on
     */
    public static Repository create(Path folder, List<Path> mirrors, @Nullable Key key, Workspace workspace)
            throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> entries = Files.list(folder)) {
                if (entries.findAny().isPresent()) {
                    throw new FormatException(
                            Reason.CONFLICT, "the folder is not empty, and a new repository needs one that is");
                }
            }
        }
        if (!mirrors.isEmpty()) {
            RepositoryFiles.placeMirrors(folder, mirrors);
        }
        return new Repository(Disk.REAL, RepositoryFiles.in(folder), key, System::nanoTime, workspace);
    }

    /**
     * Begins a transaction on a branch, which its commit makes if need be. {@code owner} names it in locks and
     * conflicts.
     */
    public Transaction begin(String branch, String owner) throws IOException {
        Names.checkRef(branch);
        Names.checkText(owner);
        return store.guarded(() -> {
            Hash head = store.history.target(Table.BRANCHES, branch);
            Body context = new Body.TxContext(branch, owner, head, store.history.treeOf(head));
            Draft draft = new Draft(store.journal.forward.lastEnqueued() + 1, store.objects);
            store.log(draft, 0, new Body.BeginTx(draft.id));
            store.log(draft, 0, context);
            store.open.put(draft.id, draft);
            Transaction transaction = new Transaction(store, locks, transactions, draft);
            transactions.add(transaction);
            return transaction;
        });
    }

    /** The commit that a revision names. */
    public Hash resolve(String revision) throws IOException {
        return store.guarded(() -> store.history.resolve(revision));
    }

    /** The tree of a commit. */
    public View view(String revision) throws IOException {
        return store.guarded(() -> new View(store, Node.folder(store.history.treeOf(store.history.resolve(revision)))));
    }

    /** The tree as the transaction that wrote this forward record had it then, whether it went on to commit or not. */
    public View viewAt(long lsn) throws IOException {
        return store.guarded(() -> new View(store, TimeTravel.draftAt(store, lsn).root));
    }

    /** Steps back through a file's edits, from an LSN to where the file was last written whole or merged. */
    public Steps<Undo> stepBack(long lsn, String path) throws IOException {
        return store.guarded(() -> TimeTravel.stepBack(store, lsn, path));
    }

    /**
     * The latest transactions that made changes and were rolled back, newest first. An editor gets its work back from
     * them.
     */
    public List<Unsaved> unsaved(int most) throws IOException {
        return store.guarded(() -> {
            store.journal.sync(store.journal.forward.lastEnqueued());
            List<Unsaved> found = new ArrayList<>();
            for (String id : store.snapshot.keys(Table.UNSAVED, most)) {
                long lsn = requireNonNull(store.snapshot.get(Table.UNSAVED, id))[0];
                Draft draft = TimeTravel.draftAt(store, lsn);
                List<String> paths = new ArrayList<>();
                store.objects.compare("", Node.folder(draft.context.baseTree()), draft.root, (path, before, after) -> {
                    if ((before != null && !before.isFolder()) || (after != null && !after.isFolder())) {
                        paths.add(path);
                    }
                });
                found.add(new Unsaved(lsn, draft.context.branch(), draft.context.owner(), List.copyOf(paths)));
            }
            return found;
        });
    }

    /**
     * The commits that lead to a revision, newest first; with a path, only those that changed it or anything under it.
     */
    public Steps<CommitInfo> log(String revision, String path) throws IOException {
        Names.split(path);
        TreeSet<Long> frontier =
                new TreeSet<>(Set.of(store.guarded(() -> store.history.lsnOf(store.history.resolve(revision)))));
        return () -> store.guarded(() -> Optional.ofNullable(store.history.nextInLog(frontier, path)))
                .orElse(null);
    }

    public SortedMap<String, Hash> branches() throws IOException {
        return store.guarded(() -> store.history.targets(Table.BRANCHES));
    }

    public SortedMap<String, Hash> tags() throws IOException {
        return store.guarded(() -> store.history.targets(Table.TAGS));
    }

    /**
     * Moves a branch only if it is at {@code expected}. With {@link Hash#ZERO} for that it is made, and for
     * {@code target} deleted.
     */
    public void updateBranch(String branch, Hash expected, Hash target) throws IOException {
        store.guarded(() -> {
            store.history.treeOf(target);
            record(store.history.moving(branch, expected, target));
        });
    }

    /** Names a commit for good. */
    public void tag(String name, Hash commit, Person tagger, String message) throws IOException {
        Names.checkText(tagger.name(), tagger.email(), message);
        store.guarded(() -> record(store.history.tagging(name, commit, tagger, message)));
    }

    /** The history's files to which opening copied batches. A crash can cause that, and so can a failing disk. */
    public List<Path> mendedMirrors() {
        return store.history.stream.mendedMirrors();
    }

    /**
     * Whether this is the repository's own folder or one of its mirrors', which recording a folder should leave out.
     */
    public boolean holds(Path realPath) {
        return folders.contains(realPath);
    }

    /** Whether it has been closed, or a write has failed. Opening it again recovers it. */
    public boolean isBroken() {
        return store.isBroken() || store.journal.forward.isBroken() || store.journal.backward.isBroken();
    }

    /** Rolls back the transactions that are open. */
    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try (store) {
            if (!isBroken()) {
                store.guarded(() -> {
                    for (Transaction transaction : List.copyOf(transactions)) {
                        transaction.rollback();
                    }
                    store.checkpoint();
                });
            }
        }
    }

    /** Checks that what each commit changed is there and has its address. */
    void checkObjects() throws IOException {
        store.guarded(() -> {
            for (long lsn = 1; lsn <= store.history.stream.lastLsn(); lsn++) {
                if (store.history.stream.read(lsn).body() instanceof Body.Commit commit) {
                    Hash before = store.history.treeOf(
                            commit.parents().isEmpty()
                                    ? Hash.ZERO
                                    : commit.parents().get(0));
                    store.objects.check(Node.folder(commit.treeHash()));
                    store.objects.compare(
                            "",
                            Node.folder(before),
                            Node.folder(commit.treeHash()),
                            (path, old, now) -> store.objects.check(now));
                }
            }
        });
    }

    private void record(Body body) throws IOException {
        store.checkpointIfDue();
        store.atomically(() -> store.history.append(List.of(body)));
    }
}
